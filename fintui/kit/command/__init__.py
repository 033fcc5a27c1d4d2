"""What a command is built from: its options, its help and its output."""
