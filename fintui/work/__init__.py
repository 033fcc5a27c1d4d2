"""The work that a user saves: the document, its case file, and recovery after a crash."""
