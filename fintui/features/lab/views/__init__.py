"""What the lab feature shows, as plain blocks."""
