"""The report feature's part of the app."""
