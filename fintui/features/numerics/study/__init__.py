"""The numerics feature's calculations. Nothing here draws."""
