"""The lesson feature's part of the app."""
