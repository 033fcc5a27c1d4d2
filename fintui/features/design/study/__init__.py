"""The design feature's calculations. Nothing here draws."""
