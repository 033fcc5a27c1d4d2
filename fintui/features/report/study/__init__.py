"""The report feature's calculations. Nothing here draws."""
