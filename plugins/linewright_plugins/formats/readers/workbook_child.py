"""A script: reads a workbook from standard input and prints its sheets as JSON. Its argument is the cell limit."""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time, timedelta
from importlib import import_module
from typing import Any

MEMORY_BYTES = 600_000_000

# A sheet's name, whether it is hidden, its rows, and the top, left and bottom of each merge.
Found = tuple[str, bool, list[list[Any]], list[tuple[int, int, int]]]


def spend(budget: int, cells: int) -> int:
    if cells > budget:
        sys.exit("too many cells")
    return budget - cells


def by_xlrd(content: bytes, budget: int) -> Iterator[Found]:
    xlrd = import_module("xlrd")  # it has no type hints

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_DATE:
            is_duration = cell.value < 60
            return timedelta(days=cell.value) if is_duration else xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for sheet in book.sheets():
        budget = spend(budget, sum(sheet.row_len(row) or 1 for row in range(sheet.nrows)))
        rows = [[value(cell) for cell in sheet.row(row)] for row in range(sheet.nrows)]
        yield (
            sheet.name,
            bool(sheet.visibility),
            rows,
            [(top, left, end - 1) for top, end, left, _ in sheet.merged_cells],
        )


def by_calamine(content: bytes, budget: int) -> Iterator[Found]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            budget = spend(budget, (last_row + 1) * (last_column + 1))
            merges = [(*first, last[0]) for first, last in sheet.merged_cell_ranges or ()]
            yield about.name, about.visible != SheetVisibleEnum.Visible, sheet.to_python(skip_empty_area=False), merges


def encoded(value: date | time | timedelta) -> dict[str, float]:
    if isinstance(value, date):
        return {"day": value.toordinal()}
    if isinstance(value, time):
        return {"seconds": 3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 10**6}
    return {"seconds": round(value.total_seconds(), 3)}


def main(budget: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    content = sys.stdin.buffer.read()
    try:
        sheets, sees_errors = list(by_xlrd(content, budget)), True
    except Exception:
        sheets, sees_errors = list(by_calamine(content, budget)), False
    sys.stdout.write(json.dumps({"sheets": sheets, "sees_errors": sees_errors}, default=encoded))


if __name__ == "__main__":
    main(int(sys.argv[1]))
