"""The files that a case points to. Anyone may have written the case, so such a file is named before it is read."""

from fintui.registry import VIEWS
from fintui.work.document import FILE_SETTINGS, Document


def file_read_by(view: str, document: Document) -> str | None:
    """The file that a view of this work reads, as the work names it, if there is one."""
    rule = VIEWS[view].entry if view in VIEWS else None
    if not (rule and rule.file) or any(map(document.setting, rule.instead)):
        return None
    name: str | None = document.setting(rule.file)
    return name


def files_named_in(document: Document) -> list[str]:
    """Every file that the work, a step of its lesson or an entry of its report points to, read or not."""
    tables = [document.settings]
    if document.lesson:
        tables += [step.set for step in document.lesson.steps]
    names = [table[key].text for table in tables for key in FILE_SETTINGS if key in table and not table[key].blank]
    names = [document.located(name.strip()) for name in names]
    for snapshot in document.snapshots:
        names += files_named_in(snapshot.work)
    return list(dict.fromkeys(names))
