"""Draws a view's values: on a terminal, as CSV or JSON, or in a report."""
