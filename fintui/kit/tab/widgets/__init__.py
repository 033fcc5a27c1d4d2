"""The parts of the screen. They show what they are given, and know nothing of commands or tabs."""
