"""The field feature's calculations. Nothing here draws."""
