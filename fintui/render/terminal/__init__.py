"""Draws a view on a terminal."""
