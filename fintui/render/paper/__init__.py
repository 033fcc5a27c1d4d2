"""Draws a view for a report: figures, and LaTeX, Typst or Markdown."""
