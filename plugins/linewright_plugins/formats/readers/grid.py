"""Opens a table file as sheets of cells, going by its content rather than its suffix."""

from pathlib import Path

from linewright_plugins.formats.readers.delimited import read_delimited
from linewright_plugins.formats.readers.limits import read_bytes
from linewright_plugins.formats.readers.sheet import Cell, Sheet, text_of
from linewright_plugins.formats.readers.workbook import is_workbook, read_workbook

__all__ = ["Cell", "Sheet", "read_sheets", "text_of"]


def read_sheets(path: Path) -> list[Sheet]:
    """Raises InputError for a file that is damaged or past the limits."""
    content = read_bytes(path)
    return read_workbook(content, path) if is_workbook(content) else [read_delimited(content, path)]
