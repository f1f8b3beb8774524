"""A script: reads a workbook from standard input and prints its sheets as JSON. Its argument is the cell limit."""

import io
import json
import sys
from contextlib import suppress
from datetime import date, time, timedelta

MEMORY_BYTES = 600_000_000


def encoded(value: date | time | timedelta) -> dict[str, float]:
    if isinstance(value, date):
        return {"day": value.toordinal()}
    if isinstance(value, time):
        return {"seconds": 3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 10**6}
    return {"seconds": value.total_seconds()}


def main(budget: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            budget -= (last_row + 1) * (last_column + 1)
            if budget < 0:
                sys.exit("too many cells")
            sheets.append(
                {
                    "name": about.name,
                    "hidden": about.visible != SheetVisibleEnum.Visible,
                    "rows": sheet.to_python(skip_empty_area=False),
                    "merges": [(*first, last[0]) for first, last in sheet.merged_cell_ranges or ()],
                }
            )
    sys.stdout.write(json.dumps(sheets, default=encoded))


if __name__ == "__main__":
    main(int(sys.argv[1]))
