"""Flags in, output and exit code out."""
