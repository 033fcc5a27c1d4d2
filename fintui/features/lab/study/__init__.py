"""The lab feature's calculations. Nothing here draws."""
