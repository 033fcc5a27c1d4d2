"""The lab feature's part of the app."""
