"""What to tell the user about an error that nobody expected."""

import sys
import traceback

from fintui import __version__
from fintui.model.errors import InputError
from fintui.model.text import printable


def report_fault(error: BaseException, reassurance: str = "") -> tuple[str, str]:
    """Write the details to a file, and return two lines: what happened, and where the details are."""
    from fintui.work.folders import state_folder, write_private

    what = f"Stopped by an unexpected {type(error).__name__}: {printable(str(error))[:120].rstrip('.')}."
    path = state_folder() / "last-fault.txt"
    try:
        write_private(path, f"fintui {__version__}, Python {sys.version}\n{''.join(traceback.format_exception(error))}")
        where = f"The details are in {path}"
    except InputError as failure:
        where = f"The details could not be saved. {failure}"
    return f"{what} {reassurance}".rstrip(), where
