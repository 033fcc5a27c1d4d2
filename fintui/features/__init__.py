"""A folder for each feature, with its settings, study, views, commands and tab.

A feature's `__init__.py` lists its STUDIES and VIEWS with the two types here, and in PANES the home of any function
that puts panes beside a view on a large screen. These hold only names, so that nothing loads until it is used.
A `home` is "module:name"; a module that starts with a dot is inside the feature's folder.

Its `tab` module lists its TABS, and any ACTIONS that work on every tab (see `kit/tab/workspace.py`).
"""

from typing import NamedTuple


class Study(NamedTuple):
    """A function of the Python API. Its command is NAME_command, in the feature's `commands` module."""

    name: str
    summary: str  # for --help
    home: str


class Listing(NamedTuple):
    """One view. Lessons and saved reports refer to its `name`, whose first part is its tab."""

    name: str
    label: str  # in its tab
    caption: str  # in a report
    home: str
    last: bool = False  # in its tab, after the views of later features
