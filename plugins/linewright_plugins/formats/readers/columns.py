"""Decides which column plays which role, from the titles and from what the columns hold."""

import re
from functools import cached_property
from itertools import islice

from linewright import InputError
from linewright.formats import MAX_TASKS
from linewright_plugins.formats.readers import vocabulary
from linewright_plugins.formats.readers.faults import Faults
from linewright_plugins.formats.readers.header import ID_KINDS, SEARCHED_COLUMNS, Header
from linewright_plugins.formats.readers.ids import Ids
from linewright_plugins.formats.readers.limits import TOO_MANY_TASKS
from linewright_plugins.formats.readers.sheet import Cell, Sheet, text_of
from linewright_plugins.formats.readers.time_cells import TimeCells, split_time

LISTS = ("predecessors", "successors", "together", "apart")
_SAMPLE = 300


class Columns:
    """`of[role]` lists a role's columns: one at most, except that a list or a time may spread over several."""

    def __init__(self, sheet: Sheet, header: Header, faults: Faults) -> None:
        self.sheet, self.header, self._faults = sheet, header, faults
        self.rows = [row for row in range(header.row + 1, len(sheet.rows)) if any(c != "" for c in sheet.rows[row])]
        if len(self.rows) > 3 * MAX_TASKS:  # there is room for headings and totals
            raise InputError(TOO_MANY_TASKS)
        self._filled: dict[int, dict[int, Cell]] = {}
        for row in self.rows:
            for column, cell in enumerate(sheet.rows[row]):
                if cell != "":
                    self._filled.setdefault(column, {})[row] = cell
        self.of = {role: [] if column is None else [column] for role, column in header.chosen.items()}
        for role, chosen in header.chosen.items():
            if chosen is not None and chosen not in self._filled and not header.title(chosen):
                faults.add(sheet.place(), f"--column {role}: the column {header.label(chosen)} is empty")
        for role in LISTS:
            self.of.setdefault(role, self._with_continuations(header.known_as(role)))
        times = self._time_candidates()
        if "time" not in self.of and (parts := split_time(sheet, header, self.rows, times, faults)):
            self.of["time"] = parts
        self._choose("time", times)
        for role in ("positions", "current", "side"):
            self._choose(role, header.known_as(role))
        if not self.of["side"] and "side" not in header.chosen:
            self._choose("side", [column for column in self.unused() if self._holds_sides(column)], again=True)
        self._choose("task", [] if "task" in self.of else self._id_candidates())
        self._choose("name", [column for column in header.known_as("name", "label") if column in self.unused()][:1])
        self._check_positions()

    @cached_property
    def times(self) -> TimeCells:
        return TimeCells(self.sheet, self.header, self.rows, self.of["time"])

    def one(self, role: str) -> int | None:
        return self.of[role][0] if self.of[role] else None

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(row, column, self.header.title(column))

    def unused(self) -> list[int]:
        """The columns that hold something and have no role."""
        return sorted(self._filled.keys() - {column for columns in self.of.values() for column in columns})

    def sample(self, column: int) -> list[Cell]:
        return list(islice(self._filled.get(column, {}).values(), _SAMPLE))

    def _choose(self, role: str, candidates: list[int], again: bool = False) -> None:
        if role in self.of and not again:
            return
        filled = [column for column in candidates if column in self._filled]
        self.of[role] = (filled or candidates)[:1]
        if len(filled) > 1:
            labels = " and ".join(map(self.header.label, filled[:6]))
            flags = " or ".join(self.header.flag(role, column) for column in filled[:6])
            self._faults.add(self.sheet.place(), f"the columns {labels} could each be the {role}. Choose: {flags}")

    def _with_continuations(self, columns: list[int]) -> list[int]:
        """A list may run on under blank titles, as it does under a merged one."""
        found = []
        for column in columns:
            found.append(column)
            while (column := column + 1) in self._filled and not self.header.title(column):
                texts = map(text_of, self.sample(column))
                if column >= SEARCHED_COLUMNS or any(len(text) >= 20 or " " in text for text in texts):
                    break
                found.append(column)
        return found

    def _time_candidates(self) -> list[int]:
        times, cycles = self.header.known_as("time"), self.header.known_as("cycle")
        times = [column for column in times if any(re.search(r"\d", text_of(c)) for c in self.sample(column))] or times
        return times + [column for column in cycles if not times or len(set(self.sample(column))) > 1]

    def _holds_sides(self, column: int) -> bool:
        if column >= SEARCHED_COLUMNS or column in self.header.known_as("id", "label", "name"):
            return False
        texts = [text for text in map(text_of, self.sample(column)) if not vocabulary.is_none(text)]
        sides = [vocabulary.side_named(text) for text in texts]
        if column in self.header.known_as("place"):
            return 2 * sides.count(None) < len(sides)
        return {"L", "R"} <= set(sides) and 5 * sides.count(None) <= len(sides)

    def _id_candidates(self) -> list[int]:
        """The column that the lists of tasks refer to. Two that would give different arcs are both returned."""
        titled = [column for column in self.header.known_as(*ID_KINDS) if column in self.unused()]
        if any(vocabulary.key(self.header.title(column)) in ("task", "id") for column in titled):
            titled = [column for column in titled if column not in self.header.known_as("name")]
        untitled = [column for column in self.unused()[:1] if not self.header.title(column)]
        candidates = [*titled, *untitled][:8]
        fullest = max((len(self._filled[column]) for column in candidates), default=0)
        candidates = [column for column in candidates if 2 * len(self._filled[column]) > fullest]
        references = [cell for role in LISTS for column in self.of[role][:8] for cell in self.sample(column)]
        references = [cell for cell in references if len(text_of(cell)) < 200] if len(candidates) > 1 else []
        targets = {column: self._targets(column, references) for column in candidates}
        if not candidates:
            return self.header.known_as(*ID_KINDS)[:1] or self.of.get("name", [])
        best = max(candidates, key=lambda column: sum(map(bool, targets[column])))
        rivals = [
            column
            for column in self.header.known_as("id", "label")
            if column in targets and targets[column] != targets[best]
            if list(map(bool, targets[column])) == list(map(bool, targets[best]))
        ]
        return [best, *rivals]

    def _targets(self, column: int, references: list[Cell]) -> list[list[int]]:
        """The rows that each reference would point at, were this the column of ids."""
        row_of = {text_of(cell): row for row, cell in self._filled[column].items()}
        ids = Ids(row_of)
        return [[row_of[id] for id in ids.listed(cell)] if ids.holds_tasks(cell) else [] for cell in references]

    def _check_positions(self) -> None:
        """`Position` is also a running number or today's station, so it binds tasks only when the user says so."""
        for column in self.header.known_as("place"):
            if "positions" in self.header.chosen or self.of["positions"] or column not in self.unused():
                continue
            cells = self.sample(column)
            if 2 * len(cells) <= min(len(self.rows), _SAMPLE) and all(text_of(cell)[:1].isdigit() for cell in cells):
                self._faults.add(
                    self.sheet.place(None, column, self.header.title(column)),
                    f"if this binds tasks to positions, add {self.header.flag('positions', column)}; "
                    "if not, --column positions=none",
                )
