"""Draws the 15 instances of decoding-rules.yaml: P148, each with a cycle time and a zoning set of its own.

    python experiments/draw_p148.py

Writes zoning/P148-draw-*.csv, and prints the entries for `instances`. No solver has a say in the draw.
"""

from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from random import Random

import linewright as lw

DRAWS = 15
PAIRS = 6  # of each kind, as in zoning/P148.csv
CYCLE_TIMES = (204, 510)

Pair = tuple[str, str]


def can_merge(problem: lw.Problem, pairs: list[Pair]) -> bool:
    """Whether each pair can be done as one task: no chain of arcs may lead out of a pair and back into it."""
    merged = {second: first for first, second in pairs}
    order: TopologicalSorter[str] = TopologicalSorter()
    for arc in problem.arcs:
        tail, head = (merged.get(task, task) for task in arc)
        if tail != head:
            order.add(head, tail)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def draw(problem: lw.Problem, seed: int) -> tuple[int, list[Pair], list[Pair]]:
    """No task is in two pairs, and every together pair fits one workstation, so a plan exists."""
    random = Random(seed)
    cycle_time = random.randint(*CYCLE_TIMES)
    free, together = list(problem.tasks), []
    while len(together) < PAIRS:
        first, second = random.sample(free, 2)
        fits = first.time + second.time <= cycle_time and {first.side, second.side} != {"L", "R"}
        if fits and can_merge(problem, [*together, (first.id, second.id)]):
            together.append((first.id, second.id))
            free = [task for task in free if task not in (first, second)]
    others = [task.id for task in random.sample(free, 2 * PAIRS)]
    return cycle_time, together, list(zip(others[::2], others[1::2], strict=True))


if __name__ == "__main__":
    line = lw.read("benchmark:P148")
    for number in range(1, DRAWS + 1):
        cycle, *sets = draw(line, number)
        rows = [f"{rule},{a},{b}" for rule, pairs in zip(("together", "apart"), sets, strict=True) for a, b in pairs]
        name = f"P148-draw-{number:02}"
        (Path(__file__).parent / "zoning" / f"{name}.csv").write_text("\n".join(["rule,first,second", *rows, ""]))
        print(f'  - {{file: "benchmark:P148", name: {name}, cycle_time: {cycle}, zoning: zoning/{name}.csv}}')
