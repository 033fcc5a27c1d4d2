"""What the report feature shows, as plain blocks."""
