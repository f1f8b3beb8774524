"""Finds the header of a task table among title rows, and the columns that could play each role."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice, zip_longest

from linewright import InputError
from linewright.formats import suggest
from linewright_plugins.formats.readers import vocabulary
from linewright_plugins.formats.readers.faults import quoted
from linewright_plugins.formats.readers.sheet import Sheet, letters, text_of

ROLES = ("task", "name", "time", "side", "predecessors", "successors", "together", "apart", "positions", "current")
ID_KINDS = ("id", "label", "serial", "place", "name")
SEARCHED_ROWS = 100
SEARCHED_COLUMNS = 256
_ALIASES = {"id": "task", "duration": "time", "predecessor": "predecessors", "successor": "successors"}


@dataclass
class Header:
    """`row` is its last row, and -1 for a table without one. `chosen` holds the user's --column choices."""

    row: int
    titles: list[str]
    chosen: dict[str, int | None]

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def label(self, column: int) -> str:
        """The column as a message names it."""
        return quoted(self.title(column)) if self.title(column) else f"@{letters(column)}"

    def flag(self, role: str, column: int) -> str:
        """The option that gives a column a role."""
        title = self.title(column)
        if not title or len(title) > 60 or '"' in title or self.titles.count(title) > 1:
            title = f"@{letters(column)}"
        return f"--column {role}={title}" if re.fullmatch(r"[\w@.-]+", title) else f'--column "{role}={title}"'

    def known_as(self, *kinds: str) -> list[int]:
        """The columns that the user left free and whose titles are of these kinds, in the order of the kinds."""
        free = [column for column in range(len(self.titles)) if column not in self.chosen.values()]
        return [column for kind in kinds for column in free if vocabulary.role_of(self.titles[column]) == kind]


def column_choices(columns: Mapping[str, str]) -> dict[str, str]:
    choices = {_ALIASES.get(role.lower(), role.lower()): str(title) for role, title in columns.items()}
    for role, title in choices.items():
        if role not in ROLES:
            raise InputError(f"--column has no role {quoted(role)}. {suggest(role, ROLES)}")
        if role in ("task", "time") and _is_off(title):
            raise InputError(f"--column cannot leave out the {role}")
    return choices


def find_header(sheet: Sheet, choices: Mapping[str, str]) -> Header | None:
    """The row that names the most roles, the task and its time among them."""
    best, best_score = None, 0.0
    for row in islice((row for row, cells in enumerate(sheet.rows) if any(cells)), SEARCHED_ROWS):
        header = _header_at(sheet, row, choices)
        if header and (score := _score(header)) > best_score:
            best, best_score = header, score
    return best or _without_header(sheet, choices)


def titles_of(sheet: Sheet, row: int) -> list[str]:
    return [text_of(cell) for cell in sheet.rows[row][:SEARCHED_COLUMNS]] if row < len(sheet.rows) else []


def column_titled(wanted: str, titles: list[str]) -> int | None:
    """The column with this title, at first to the letter and then loosely, or the one named as `@C`."""
    if re.fullmatch(r"@[A-Za-z]{1,2}", wanted):
        return next(column for column in range(27 * 26) if letters(column) == wanted[1:].upper())
    for form in (str.strip, vocabulary.key, lambda title: vocabulary.key(vocabulary.split_unit(title)[0])):
        target = wanted.strip() if form is str.strip else vocabulary.key(wanted)
        matches = [column for column, title in enumerate(titles) if target and form(title) == target]
        if len(matches) > 1:
            places = " or ".join(f"@{letters(column)}" for column in matches)
            raise InputError(f"several columns are called {quoted(wanted)}. Give --column its letter: {places}")
        if matches:
            return matches[0]
    return None


def looks_numeric(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[.,]?\d[\d.,:]*", text))


def _is_off(title: str) -> bool:
    return title.lower() in ("", "none")


def _header_at(sheet: Sheet, row: int, choices: Mapping[str, str]) -> Header | None:
    titles, below = titles_of(sheet, row), titles_of(sheet, row + 1)
    if _continues(titles, below):
        row, titles = row + 1, [_joined(upper, lower) for upper, lower in zip_longest(titles, below, fillvalue="")]
    chosen = {role: None if _is_off(title) else column_titled(title, titles) for role, title in choices.items()}
    if any(chosen[role] is None and not _is_off(title) for role, title in choices.items()):
        return None
    return Header(row, titles, chosen)


def _continues(titles: list[str], below: list[str]) -> bool:
    """Whether the next row is the rest of the header, such as a row of units."""
    first = next((column for column, title in enumerate(titles) if title), 0)
    if any(below[first : first + 1]) or any(map(looks_numeric, below)) or not any(map(vocabulary.role_of, titles)):
        return False
    return any(_is_unit(title) or vocabulary.role_of(title) not in (None, *ID_KINDS) for title in below)


def _is_unit(title: str) -> bool:
    name, unit = vocabulary.split_unit(title)
    return unit is not None and not vocabulary.key(name)


def _joined(upper: str, lower: str) -> str:
    return lower if vocabulary.role_of(lower) and not _is_unit(lower) else f"{upper} {lower}".strip()


def _score(header: Header) -> float:
    has_time = "time" in header.chosen or header.known_as("time", "cycle")
    has_id = "task" in header.chosen or "name" in header.chosen or header.known_as(*ID_KINDS)
    if not has_time or not has_id:
        return 0
    named = {
        column for column in header.chosen.values() if column is not None and not looks_numeric(header.title(column))
    }
    kinds = {vocabulary.role_of(title) for column, title in enumerate(header.titles) if column not in named} - {None}
    time = header.chosen.get("time")
    if time is not None and (looks_numeric(header.title(time)) or not header.title(time)) and len(kinds) < 2:
        return 0
    return len(kinds) + len(named) - 0.5 * any(map(looks_numeric, header.titles))


def _without_header(sheet: Sheet, choices: Mapping[str, str]) -> Header | None:
    by_letter = {role: column_titled(title, []) for role, title in choices.items() if not _is_off(title)}
    return (
        Header(-1, [], by_letter) if {"task", "time"} <= by_letter.keys() and None not in by_letter.values() else None
    )
