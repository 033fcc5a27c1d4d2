"""One case in, one solution out. Start reading at finite_volume.py."""
