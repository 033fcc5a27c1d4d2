"""What the general actions do. Each command takes a Workspace."""
