"""The sample inputs, as they are and as they might be saved again."""

import csv
import io
import json
import re
from pathlib import Path

import pytest

import linewright as lw

EXPECTED = list(csv.DictReader((Path(__file__).with_name("inputs") / "expected.csv").read_text().splitlines()))
GOOD = sorted({row["file"] for row in EXPECTED if row["exit"] == "0"})
TEXTS = {"zoned.csv": ("utf-8", ","), "semicolons.csv": ("cp1252", ";"), "textbook.csv": ("utf-8-sig", ",")}
ARCS = "1,2 1,3 2,4 3,5 1,6 3,7 6,7 4,8 5,8 6,9 9,10 8,11 10,11 7,12 11,12"
SECONDS = [42, 36, 36, 24, 24, 30, 18, 48, 27, 21, 15, 33]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']}-{row['cycle_time']}")
def test_solve_gives_the_expected_result(cli, inputs, row):
    run = cli("solve", inputs / row["file"], "--cycle-time", row["cycle_time"], "--json")
    assert run.status == int(row["exit"])
    if run.status:
        message = run.err.replace(str(inputs), "")
        assert set(row["message_names"].split()) <= set(re.findall(r"\d+(?:\.\d+)?", message))
    else:
        plan, facts = json.loads(run.out), json.loads(cli("info", inputs / row["file"], "--json").out)
        assert plan["objective"] == int(row["objective"])
        assert (facts["layout"], facts["total_time"]) == (row["layout"], float(row["total_time"]))


@pytest.mark.parametrize("name", GOOD)
def test_every_form_holds_the_same_times_and_arcs(inputs, name):
    problem = lw.read(inputs / name)
    tasks = sorted(problem.tasks, key=lambda task: (len(task.id), task.id))
    number = {task.id: at for at, task in enumerate(tasks, 1)}
    assert [task.time * (60 if problem.unit == "min" else 1) for task in tasks] == SECONDS
    assert {f"{number[tail]},{number[head]}" for tail, head in problem.arcs} == set(ARCS.split())
    if problem.two_sided:
        assert "".join(task.side for task in tasks).replace("B", "E") == "ELRLREREELEE"


def test_errors_name_their_rows(cli, inputs):
    assert "row 12, column E ('predecessors'): '19' is not a task" in cli("info", inputs / "bad-unknown-task.csv").err
    assert re.search("row 14.*'9'.*row 10", cli("info", inputs / "bad-duplicate-id.csv").err)
    assert "6 -> 9 -> 10 -> 6" in cli("info", inputs / "bad-cycle.csv").err
    assert "8;1 or 8;10" in cli("info", inputs / "bad-list-became-number.xlsx").err


def rows_of(inputs, name):
    encoding, separator = TEXTS[name]
    return list(csv.reader((inputs / name).read_text(encoding=encoding).splitlines(), delimiter=separator))


def essence(problem):
    return problem.tasks, problem.arcs, problem.together, problem.apart, problem.unit


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    ("encoding", "end"),
    [
        ("utf-8", "\r"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\n"),
        ("utf-32", "\n"),
        ("cp1252", "\n"),
    ],
)
def test_encodings_separators_and_line_ends_change_nothing(inputs, read, name, separator, encoding, end):
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, lineterminator=end).writerows(rows_of(inputs, name))
    assert essence(read(text.getvalue().encode(encoding))) == essence(lw.read(inputs / name))


DRESSINGS = {
    "titles": lambda rows: [["Line 2, task times; May"], [], ["Operation", "Bike", "Cycle time", "90"], *rows],
    "capitals": lambda rows: [[title.upper() for title in rows[0]], *rows[1:]],
    "spaces": lambda rows: [[f" {cell}\xa0" for cell in row] for row in rows],
    "blank rows": lambda rows: [entry for row in rows for entry in (row, [""] * len(row))],
    "margins": lambda rows: [["", *row, "", ""] for row in rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "page break": lambda rows: [*rows[:6], rows[0], *rows[6:]],
    "footer": lambda rows: [*rows, ["Total"], [], ["Checked on 3 May"]],
}


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("dressing", DRESSINGS)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_dressing_changes_nothing(inputs, read, name, dressing, suffix):
    rows = DRESSINGS[dressing](rows_of(inputs, name))
    text = io.StringIO(newline="")
    csv.writer(text).writerows(rows)
    problem = read(text.getvalue() if suffix == ".csv" else {"Sheet1": rows})
    assert essence(problem) == essence(lw.read(inputs / name))


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
@pytest.mark.parametrize("name", [name for name in GOOD if name.endswith(".xlsx")])
def test_other_workbook_formats_change_nothing(inputs, read, name, suffix):
    from openpyxl import load_workbook

    sheets = {sheet.title: list(sheet.values) for sheet in load_workbook(inputs / name)}
    assert essence(read(sheets, f"line{suffix}")) == essence(lw.read(inputs / name))
