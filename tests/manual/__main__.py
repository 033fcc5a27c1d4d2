import tempfile
from pathlib import Path

from tests.manual.picture import save_picture
from tests.manual.reference import PAGES
from tests.terminal import Terminal

DOCS = Path(__file__).parents[2] / "docs"

for name, page in PAGES.items():
    (DOCS / name).write_text(page(), encoding="utf-8")
with tempfile.TemporaryDirectory() as home, Terminal(home) as term:
    save_picture(term.shows("Heat loss").settle().screen, DOCS / "screen.png")
