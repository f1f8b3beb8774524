"""What a practitioner would write with OR-Tools: the textbook model of a two-sided line, with nothing of ours."""

import time
from typing import Any

from ortools.sat.python import cp_model

import linewright as lw

SPARE_POSITIONS = 2


def solve(problem: lw.Problem, seconds: float, seed: int, threads: int) -> tuple[list[tuple[float, float]], bool]:
    """Returns (seconds, objective) for each better plan, and whether the last was proved optimal.

    It gets the simple lower bound, load limits for each workstation, and two positions more than that bound needs.
    """
    started = time.perf_counter()
    cycle, times = int(problem.cycle_time or 0), {task.id: int(task.time) for task in problem.tasks}
    fewest = -(-sum(times.values()) // cycle)
    positions = range(-(-fewest // 2) + SPARE_POSITIONS)
    model: Any = cp_model.CpModel()
    on, start, position = {}, {}, {}
    intervals: dict[tuple[int, str], list[Any]] = {(p, side): [] for p in positions for side in "LR"}
    for task in problem.tasks:
        start[task.id] = model.new_int_var(0, cycle - times[task.id], "")
        on[task.id] = {key: model.new_bool_var("") for key in intervals if task.side in ("E", key[1])}
        model.add_exactly_one(on[task.id].values())
        position[task.id] = model.new_int_var(0, positions[-1], "")
        model.add(position[task.id] == sum(p * chosen for (p, _), chosen in on[task.id].items()))
        for key, chosen in on[task.id].items():
            intervals[key].append(
                model.new_optional_fixed_size_interval_var(start[task.id], times[task.id], chosen, "")
            )
    for first, second in problem.arcs:
        model.add(position[first] <= position[second])
        model.add(cycle * position[first] + start[first] + times[first] <= cycle * position[second] + start[second])
    for first, second in problem.together:
        for key in intervals:
            model.add(on[first].get(key, 0) == on[second].get(key, 0))
    for first, second in problem.apart:
        model.add(position[first] != position[second])
    length = model.new_int_var(-(-fewest // 2), len(positions), "")
    staffed = {key: model.new_bool_var("") for key in intervals}
    for key, used in staffed.items():
        model.add_no_overlap(intervals[key])
        model.add(sum(times[id] * choices[key] for id, choices in on.items() if key in choices) <= cycle * used)
        model.add(length >= (key[0] + 1) * used)
    model.add(sum(staffed.values()) >= fewest)
    model.minimize(sum(staffed.values()) + 2 * length)

    trace: list[tuple[float, float]] = []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            trace.append((time.perf_counter() - started, self.objective_value))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(seconds - (time.perf_counter() - started), 0.001)
    solver.parameters.num_workers, solver.parameters.random_seed = threads, seed
    return trace, solver.solve(model, Recorder()) == cp_model.OPTIMAL
