"""Documents and readings, to and from disk."""
