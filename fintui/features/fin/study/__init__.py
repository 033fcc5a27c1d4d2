"""The fin feature's calculations. Nothing here draws."""
