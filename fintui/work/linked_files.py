"""The files that a case points to. Anyone may have written the case, so such a file is named before it is read."""

from fintui.work.document import Document

# For each view that reads a file: the setting that names it, and the settings that take its place.
_FILE_VIEWS = {
    "lab.file": ("data.file", ("data.pasted",)),
    "lab.log": ("data.file", ("data.pasted",)),
    "lab.waves": ("data.file", ("data.pasted",)),
    "nodes.check": ("check.file", ("check.pasted", "check.values")),
}
FILE_SETTINGS = tuple(dict.fromkeys(setting for setting, _ in _FILE_VIEWS.values()))
LOG_VIEWS = ("lab.log", "lab.waves")  # those that use every row of the data file


def file_read_by(view: str, document: Document) -> str | None:
    """The file that a view of this work reads, as the work names it, if there is one."""
    if view not in _FILE_VIEWS:
        return None
    setting, others = _FILE_VIEWS[view]
    if any(document.setting(other) for other in others):
        return None
    name: str | None = document.setting(setting)
    return name


def files_named_in(document: Document) -> list[str]:
    """Every file that the work, a step of its lesson or an entry of its report points to, read or not."""
    tables = [document.settings]
    if document.lesson:
        tables += [step.set for step in document.lesson.steps]
    names = [table[key].text for table in tables for key in FILE_SETTINGS if key in table and not table[key].blank]
    for snapshot in document.snapshots:
        names += files_named_in(snapshot.work)
    return list(dict.fromkeys(names))
