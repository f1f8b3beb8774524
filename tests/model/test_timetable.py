import random

import linewright as lw
from linewright.model import timetable


def many_blocks(**goal):
    """Thirty blocks, each of two tied tasks with twenty free ones between them."""
    rng, tasks, arcs, ties = random.Random(1), [], [], []
    for block in range(30):
        first, *between, last = (f"{block}.{number}" for number in range(22))
        tasks += [lw.Task(name, 2 * rng.randint(50, 99), "E") for name in between[1:]]
        tasks += [lw.Task(name, 1, "E") for name in (first, between[0], last)]
        arcs += [arc for name in between for arc in ((first, name), (name, last))]
        ties.append((first, last))
    return lw.Line.of(lw.Problem(tasks, arcs, together=ties, **goal))


def steps_taken(line, monkeypatch):
    calls, branch = [], timetable._BlockSearch._branch
    monkeypatch.setattr(timetable._BlockSearch, "_branch", lambda *arguments: calls.append(1) or branch(*arguments))
    assert len(line.zoning.timetables) == 30
    return len(calls)


def test_blocks_that_fit_the_cycle_time_are_not_searched(monkeypatch):
    assert steps_taken(many_blocks(cycle_time=2500), monkeypatch) == 0


def test_the_blocks_of_a_line_share_one_allowance(monkeypatch):
    monkeypatch.setattr(timetable, "STEPS_A_LINE", 500)
    assert 500 <= steps_taken(many_blocks(mated_stations=30), monkeypatch) <= 500 + 30
