"""Opens workbooks within the limits.

An error cell such as #REF! must not pass for a blank, as it would with calamine. So .xlsx is streamed by openpyxl and
.ods by `ods.py`. The rest is read in a child process, by xlrd or else by calamine: they lay out a whole sheet at once,
and a far-away cell or a damaged file can exhaust the memory or abort.
"""

import io
import json
import re
import subprocess
import sys
import warnings
import zipfile
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from linewright import InputError
from linewright_plugins.formats.readers.limits import MAX_CELLS, MAX_UNPACKED_BYTES, too_many_cells
from linewright_plugins.formats.readers.ods import read_ods
from linewright_plugins.formats.readers.sheet import Cell, Sheet, cell_of

UNCALCULATED = "#formula-never-calculated"
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CHILD_SECONDS = 30
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_NO_VALUE = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read_workbook(content: bytes, path: Path) -> list[Sheet]:
    members = _members(content, path) if content.startswith(_ZIP) else []
    stream = _by_openpyxl if "xl/workbook.xml" in members else _as_ods if "content.xml" in members else None
    try:
        if stream and (sheets := stream(content, path)):
            return sheets
    except InputError:
        raise
    except Exception:  # openpyxl trips over styles and dialects that calamine reads, and raises anything when it does
        pass
    return _by_child(content, path)


def _as_ods(content: bytes, path: Path) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open("content.xml") as file:
        return read_ods(file, path)


def _damaged(path: Path) -> InputError:
    return InputError(f"{path} is damaged, has a password or is no workbook. Open it and save it again as .xlsx")


def _members(content: bytes, path: Path) -> list[str]:
    """The names in the archive, once it is known to unpack within the limit and to define no XML entities."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise InputError(f"{path} unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit")
            for part in parts:
                with archive.open(part) as file:
                    if b"<!ENTITY" in file.read(part.file_size):
                        raise _damaged(path)
            return archive.namelist()
    except InputError:
        raise
    except Exception:  # zipfile passes on the errors of each of its decompressors
        raise _damaged(path) from None


def _by_openpyxl(content: bytes, path: Path) -> list[Sheet]:
    from openpyxl import load_workbook

    sheets, budget = [], MAX_CELLS
    with warnings.catch_warnings(action="ignore"):
        book: Any = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        for source in book.worksheets:
            source.reset_dimensions()
            sheet = Sheet(source.title, [], hidden=source.sheet_state != "visible")
            for values in source.iter_rows(values_only=True):
                width = next((at for at in range(len(values), 0, -1) if values[at - 1] is not None), 0)
                budget -= max(1, width, len(values) // 10)  # formatted blanks cost time, if no memory
                if budget < 0:
                    raise too_many_cells(path)
                sheet.rows.append([cell_of(value) for value in values[:width]])
            with source._get_source() as file:
                _add_from_markup(sheet, file.read(), path)
            sheets.append(sheet)
    return sheets


def _add_from_markup(sheet: Sheet, xml: bytes, path: Path) -> None:
    """What streaming leaves out: merges, and formulas with no saved value, which must not pass for blanks."""
    from openpyxl.utils import column_index_from_string as column_number

    for column, row in _NO_VALUE.findall(xml):
        cells, at = sheet.rows[int(row) - 1], column_number(column.decode()) - 1
        cells += [""] * (at + 1 - len(cells))
        cells[at] = UNCALCULATED
    merges = [
        (int(top) - 1, column_number(left.decode()) - 1, int(bottom) - 1) for left, top, bottom in _MERGE.findall(xml)
    ]
    sheet.merge(merges, path)


def _by_child(content: bytes, path: Path) -> list[Sheet]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_child.py")), str(MAX_CELLS)]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=_CHILD_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(f"{path} did not open within {_CHILD_SECONDS} s. Copy the table to a new file") from None
    if re.search(rb"too many cells|memory allocation|MemoryError", child.stderr):
        raise too_many_cells(path)
    if child.returncode:
        raise _damaged(path)
    found, sheets = json.loads(child.stdout), []
    for name, hidden, rows, merges in found["sheets"]:
        sheets.append(Sheet(name, [list(map(_revived, row)) for row in rows], hidden))
        sheets[-1].merge(merges, path)
        if not found["sees_errors"]:
            sheets[-1].notes.append("in a workbook of this form, an error cell such as #REF! reads as a blank")
    return sheets


def _revived(value: object) -> Cell:
    if isinstance(value, dict):
        return timedelta(seconds=value["seconds"]) if "seconds" in value else date.fromordinal(value["day"])
    return cell_of(value)
