"""The lesson feature's calculations. Nothing here draws."""
