"""What the numerics feature shows, as plain blocks."""
