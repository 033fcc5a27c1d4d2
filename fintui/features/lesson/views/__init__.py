"""What the lesson feature shows, as plain blocks."""
