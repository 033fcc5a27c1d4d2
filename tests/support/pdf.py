"""A PDF, read back as text."""

import io
from functools import cache
from pathlib import Path

from pypdf import PdfReader


def text_of(path):
    return _text_in(Path(path).read_bytes())


@cache
def _text_in(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())
