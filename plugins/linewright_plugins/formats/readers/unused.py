"""Points out columns that have no role but look like rules, which would otherwise be lost."""

from collections.abc import Iterator, Mapping

from linewright_plugins.formats.readers import vocabulary
from linewright_plugins.formats.readers.columns import LISTS, Columns
from linewright_plugins.formats.readers.faults import Faults
from linewright_plugins.formats.readers.ids import Ids
from linewright_plugins.formats.readers.sheet import Cell, text_of

_MOST_COLUMNS = 50


class UnusedColumns:
    """`rows` maps the row of each task to its id."""

    def __init__(self, columns: Columns, rows: Mapping[int, str], ids: Ids) -> None:
        self._columns, self._header, self._rows, self._ids = columns, columns.header, rows, ids

    def suspect_arcs(self, faults: Faults) -> None:
        """With no arcs found, a column of other tasks' ids is too likely to be them to go on without it."""
        if "predecessors" in self._header.chosen or "successors" in self._header.chosen:
            return
        for column, filled in self._candidates():
            lists = self._lists(filled)
            is_graph = len(filled) < len(self._rows) and not any(id in tasks for id, tasks in lists.items())
            if is_graph and len(lists) > 1:
                flags = f"{self._header.flag('predecessors', column)} or {self._header.flag('successors', column)}"
                faults.add(
                    self._columns.sheet.place(None, column, self._header.title(column)),
                    f"no arcs were found, but this column lists tasks. Add {flags}, or --column predecessors=none",
                )

    def warnings(self) -> Iterator[str]:
        for column, filled in self._candidates():
            label, lists = self._header.label(column), self._lists(filled)
            is_sparse = len(filled) < len(self._rows) or any(len(tasks) > 1 for tasks in lists.values())
            names_station = vocabulary.has_word(self._header.title(column), "station")
            roles: list[str] = []
            if is_sparse and any(tasks != [id] for id, tasks in lists.items()):
                roles += ["together", "apart", "predecessors", "successors"]
            numbers = [any(map(str.isdecimal, text_of(cell)[:12])) for cell in filled.values()]
            if (roles or names_station) and all(numbers):
                roles += ["positions", "current"] if names_station else ["positions"]
            if roles:
                what = "task ids" if roles[0] in LISTS else "stations"
                *flags, last = (self._header.flag(role, column) for role in roles)
                yield (
                    f"the column {label} seems to list {what} but was NOT used, so the plan may break its rule. "
                    f"To use it, add {', '.join(flags)} or {last}"
                )

    def _candidates(self) -> Iterator[tuple[int, dict[str, Cell]]]:
        """Each column with its filled cells by task, unless its title says that it is a figure or was switched off."""
        switched_off = {role for role, column in self._header.chosen.items() if column is None}
        for column in self._columns.unused()[:_MOST_COLUMNS]:
            title = self._header.title(column)
            is_figure = vocabulary.has_word(title, "figure") or vocabulary.mentions(title, "time_part")
            if is_figure or vocabulary.role_of(title) in ("time", "cycle", *switched_off):
                continue
            cells = {id: self._columns.sheet.spread(row, column) for row, id in self._rows.items()}
            if filled := {id: cell for id, cell in cells.items() if not vocabulary.is_none(text_of(cell))}:
                yield column, filled

    def _lists(self, filled: Mapping[str, Cell]) -> dict[str, list[str]]:
        """The tasks in each cell, if most cells hold tasks."""
        lists, misses = {}, 0
        for id, cell in filled.items():
            if self._ids.holds_tasks(cell):
                lists[id] = self._ids.listed(cell)
            elif (misses := misses + 1) >= 0.3 * len(filled):
                return {}
        return lists
