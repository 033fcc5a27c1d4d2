"""fintui [CASE]: opens the app."""

import gc
import os
import sys

from fintui.cli.options import NO_FILE, Request, case_command
from fintui.cli.output import complain
from fintui.files.faults import report_fault
from fintui.model.errors import InputError


@case_command(formats=False)
def command(request: Request) -> int:
    """Open the app on CASE, a case file or a demo's name. Flags override it."""
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise InputError("The app needs a terminal; use ssh -t, or fintui solve for plain output.")
    if os.environ.get("TERM", "dumb") in ("", "dumb", "unknown"):
        raise InputError("The app cannot draw with TERM=dumb or unset; set TERM, or use fintui solve for plain output.")
    if sys.platform == "win32":
        raise InputError("The app needs Linux or macOS; use WSL or SSH, or fintui solve for plain output.")
    # Nothing that is imported becomes garbage, and looking for it takes a tenth of the start-up.
    gc.disable()
    from fintui.tui.launch import launch

    file = None if request.file is NO_FILE else request.file
    ending = launch(
        file,
        lambda document: document.with_changes(request.flags),
        bool(request.flags),
        request.ascii,
        request.system,
    )
    for line in report_fault(ending.fault, ending.note) if ending.fault else filter(None, [ending.note]):
        complain(line, request.ascii)
    return ending.code
