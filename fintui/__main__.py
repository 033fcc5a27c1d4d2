"""`python -m fintui`."""

from fintui.cli.main import main

main()
