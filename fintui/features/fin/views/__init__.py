"""What the fin feature shows, as plain blocks."""
