"""The documented task table."""

import csv
from pathlib import Path

from linewright import Problem, Reader, ReadOptions, Task


class TableReader(Reader):
    """A task table."""

    name = "table"
    suffixes = (".csv",)

    def read(self, path: Path, options: ReadOptions) -> Problem:
        rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
        unit = "s" if "time (s)" in rows[0] else ""
        tasks = [
            Task(r["task"], r["time (s)" if unit else "time"], r.get("side") or None, name=r.get("name", ""))
            for r in rows
        ]
        arcs, together, apart = (
            [(other, r["task"]) for r in rows for other in r.get(key, "").split(";") if other]
            for key in ("predecessors", "together", "apart")
        )
        return Problem(tasks, arcs, together=together, apart=apart, unit=unit)
