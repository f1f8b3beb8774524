"""The plan as CSV."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import linewright as lw
from linewright.formats import show
from linewright_plugins.formats.writers.sheets import read_plan_sheets

# What a spreadsheet would run as a formula, and such text behind apostrophes, so that the guard can be undone.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


class CsvPlan(lw.Writer):
    """A row for each task. Text that a spreadsheet would run as a formula gets an apostrophe in front."""

    name = "csv"
    suffixes = (".csv",)

    def render(self, result: lw.Result, suffix: str) -> bytes:
        from linewright.report import PLAN_FORMAT

        problem, plan = result.problem, result.plan
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(
            ["task", "name", "position", "side", "start", "end", "time", "unit", "cycle_time", "max_length", "format"]
        )
        whole_plan = [_guarded(problem.unit), show(plan.cycle_time), problem.max_length, PLAN_FORMAT]
        for at in sorted(plan.assignments, key=lambda at: (at.position, at.side == "R", at.start, at.end)):
            task = problem.task(at.id)
            times = map(show, (at.start, at.end, task.time))
            writer.writerow([_guarded(task.id), _guarded(task.name), at.position, at.side, *times, *whole_plan])
        # Excel needs the byte-order mark to see UTF-8; where it adds nothing, scripts are spared it.
        return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")

    def read_plan(self, path: Path) -> Mapping[str, Any]:
        saved = read_plan_sheets(path)
        for task in saved["tasks"]:
            if task["id"].startswith("'") and _FORMULA.match(task["id"]):
                task["id"] = task["id"][1:]
        return saved


def _guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text
