"""The dialogs: search a list, answer with one letter, type a line, write or read a page, and arrange a report."""
