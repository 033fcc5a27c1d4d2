"""What a study, a view, a command or a tab is built from."""
