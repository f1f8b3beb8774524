"""Small invented lines with plans typed out in full, so that tests of what is shown need no solver."""

from decimal import Decimal

import linewright as lw

AWKWARD = ["=1+1", "<b>", "[red]", "$x$", "브레이크 장착", "Şanzıman ığdır"]

LINE_CSV = """\
task,name,time (s),side,predecessors,together,apart,positions
a,Frame,4,L,,,,
b,Axle,2.5,R,a,,,
c,Lift cab,3,B,b,,,
d,Hose,6,E,c,,a,3
e,Clip,0,E,d,d,,
"""
PLACES = {"a": (1, "L", 0), "b": (1, "R", 4), "c": (1, "B", "6.5"), "d": (3, "R", 0), "e": (3, "R", 6)}


def result_of(problem, places, cycle_time=None, objective=None, slack=0):
    """`places` maps an id to (position, side, start)."""
    assignments = tuple(
        lw.Assignment(id, position, side, Decimal(start), Decimal(start) + problem.task(id).time)
        for id, (position, side, start) in places.items()
    )
    plan = lw.Plan(Decimal(cycle_time or problem.cycle_time), assignments)
    assert lw.check(problem, plan) == []
    objective = Decimal(objective or plan.stations + 2 * (plan.mated_stations or 0))
    return lw.Result(problem, plan, objective, objective - slack, 0.0, 1, 10, 0.5, {}, ())


def cab_line(**changes):
    """LINE_CSV: waiting, a task on both sides, an empty position, zoning, and a zero and a decimal time."""
    tasks = [
        lw.Task("a", 4, "L", name="Frame"),
        lw.Task("b", "2.5", "R", name="Axle"),
        lw.Task("c", 3, "B", name="Lift cab"),
        lw.Task("d", 6, "E", name="Hose", positions=[3]),
        lw.Task("e", 0, "E", name="Clip"),
    ]
    arcs = ["ab", "bc", "cd", "de"]
    problem = lw.Problem(
        tasks, map(tuple, arcs), together=[("e", "d")], apart=[("d", "a")], cycle_time=10, unit="s", name="cab"
    )
    return problem.replace(**changes)


def cab_result(**changes):
    return result_of(cab_line(), PLACES, **changes)


def cab_result_with_today():
    """Today b shares a's side, which it may not, and d stands with a; e is new."""
    today = {"a": (1, "L"), "b": (1, "L"), "c": (1, "B"), "d": (1, "R"), "e": None}
    return result_of(cab_line(tasks=[task.replace(current=today[task.id]) for task in cab_line().tasks]), PLACES)


def awkward_result():
    """A one-sided line whose ids and names would be markup somewhere."""
    tasks = [lw.Task(text, 10, name=text) for text in AWKWARD]
    problem = lw.Problem(tasks, [AWKWARD[:2]], apart=[AWKWARD[::5]], cycle_time=30, name="<i>line</i> $y$")
    return result_of(problem, {text: (1 + at // 3, None, 10 * (at % 3)) for at, text in enumerate(AWKWARD)})


def chain_result(count):
    """`count` tasks, ten to a workstation, most following the one twenty before it."""
    tasks = [lw.Task(number, 6, "LR"[number // 10 % 2], name=f"Fit part {number}") for number in range(count)]
    problem = lw.Problem(tasks, [(max(0, number - 20), number) for number in range(1, count) if number // 10 != 1])
    problem = problem.replace(cycle_time=60)
    return result_of(problem, {task.id: (1 + at // 20, task.side, 6 * (at % 10)) for at, task in enumerate(tasks)})
