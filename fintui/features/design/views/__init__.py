"""What the design feature shows, as plain blocks."""
