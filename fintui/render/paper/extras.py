"""The libraries of the extra `report`, which may not be installed."""

from importlib.util import find_spec

from fintui.model.errors import InputError


def require_extra(module: str) -> None:
    """Raise an error that says how to install this library, if it is missing."""
    if find_spec(module) is None:
        raise InputError(
            f'This needs {module}, which is not installed; in fintui\'s folder, run: pip install ".[report]"'
        )
