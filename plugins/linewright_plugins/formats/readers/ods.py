"""Streams an OpenDocument spreadsheet. Repeated empty cells cost nothing, and merges and errors are kept."""

import re
from datetime import date, timedelta
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from linewright_plugins.formats.readers.limits import MAX_CELLS, too_many_cells
from linewright_plugins.formats.readers.sheet import Cell, Sheet, cell_of

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(content_xml: IO[bytes], path: Path) -> list[Sheet]:
    sheets: list[Sheet] = []
    hidden_styles = set()
    rows: list[list[Cell]] = []
    merges: list[tuple[int, int, int]] = []
    budget, blank_rows = MAX_CELLS, 0
    for _, element in iterparse(content_xml):
        if element.tag == f"{STYLE}style" and any(part.get(f"{TABLE}display") == "false" for part in element):
            hidden_styles.add(element.get(f"{STYLE}name"))
        elif element.tag == f"{TABLE}table-row":
            cells, spans = _row(element, path)
            repeats = _count(element, "number-rows-repeated")
            if cells:
                budget -= blank_rows + repeats * len(cells)
                if budget < 0:
                    raise too_many_cells(path)
                rows += [[] for _ in range(blank_rows)]
                merges += [(len(rows), column, len(rows) + span - 1) for column, span in spans]
                rows += [list(cells) for _ in range(repeats)]
            blank_rows = 0 if cells else blank_rows + repeats
            element.clear()
        elif element.tag == f"{TABLE}table":
            sheets.append(
                Sheet(element.get(f"{TABLE}name", ""), rows, element.get(f"{TABLE}style-name") in hidden_styles)
            )
            sheets[-1].merge(merges, path)
            rows, merges, blank_rows = [], [], 0
    return sheets


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(TABLE + attribute, 1)))


def _row(row: Element, path: Path) -> tuple[list[Cell], list[tuple[int, int]]]:
    """The cells up to the last filled one, and the column and height of each that is merged downward."""
    cells: list[Cell] = []
    spans, column = [], 0
    for element in row:
        repeats = _count(element, "number-columns-repeated")
        if element.tag == f"{TABLE}table-cell" and (cell := _cell(element)) != "":
            if column + repeats > MAX_CELLS:
                raise too_many_cells(path)
            cells += [""] * (column - len(cells)) + [cell] * repeats
            if (height := _count(element, "number-rows-spanned")) > 1:
                spans.append((column, height))
        column += repeats
    return cells, spans


def _cell(element: Element) -> Cell:
    shown = "\n".join(_text(paragraph) for paragraph in element.iterfind(f"{TEXT}p"))
    if not shown.startswith(("#", "Err:")):
        if (number := element.get(f"{OFFICE}value")) is not None:
            return cell_of(float(number))
        if clock := _DURATION.fullmatch(element.get(f"{OFFICE}time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
            return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        if day := element.get(f"{OFFICE}date-value"):
            return date.fromisoformat(day[:10])
    return cell_of(shown or element.get(f"{OFFICE}string-value"))


def _text(element: Element) -> str:
    own = {f"{TEXT}s": " ", f"{TEXT}tab": " ", f"{TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
