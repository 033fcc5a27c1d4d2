"""What to show of a result, as plain tables, charts and text."""
