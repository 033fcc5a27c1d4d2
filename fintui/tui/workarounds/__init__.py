"""Where stock Textual falls short over SSH. Each module says why it exists, and what it leans on."""
