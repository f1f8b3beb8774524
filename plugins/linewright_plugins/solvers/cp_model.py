"""A line as a CP-SAT model that holds only plans better than the best so far."""

from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

import linewright as lw
from linewright.kernel import BOTH, EITHER, LEFT, RIGHT, Schedule


class Abandoned(Exception):
    """The budget ran out while the model was being built."""


def longest_line(run: lw.Run) -> int:
    """No plan within the target, and without needless empty positions, is longer."""
    line = run.line
    if line.cycle_time is None:
        return min(line.max_length or 0, line.size + line.last_bound_position)
    limits = [line.size + line.last_bound_position]
    limits.append(run.target // (run.station_weight + run.position_weight) + line.last_bound_position)
    if run.position_weight:
        stations = -(-line.total_time // max(line.cycle_time, 1))
        limits.append((run.target - run.station_weight * stations) // run.position_weight)
    return max(min(limits), 0)


class LineModel:
    """The positions' cycles lie end to end on one time axis, so precedence is one inequality and each side one machine.

    Without `timed`, tasks of one workstation may overlap as long as its load fits: a relaxation, good only for bounds.
    """

    def __init__(self, run: lw.Run, timed: bool) -> None:
        self.run, self.line = run, run.line
        self.model: Any = cp_model.CpModel()
        self.cycle = min(run.target if self.line.cycle_time is None else self.line.cycle_time, self.line.total_time)
        self.length = longest_line(run)
        self.times: list[int] = self.line.times.tolist()
        self._assign()
        self._zone()
        self.cycle_time = self.cycle if self.line.cycle_time is not None else self.model.new_int_var(0, self.cycle, "")
        self._order(timed)
        self.cost = self._count()
        self.model.add_linear_constraint(self.cost, run.bound, run.target)
        self.model.minimize(self.cost)

    def _check_budget(self) -> None:
        if self.run.stopped:
            raise Abandoned

    def _assign(self) -> None:
        """`at[block][p]` puts a block at a position, and `on[group][p, side]` a group at a workstation."""
        model, zoning = self.model, self.line.zoning
        heads, tails = (found.tolist() for found in self.run.windows(self.cycle))
        self.at: list[dict[int, Any]] = []
        self.position, self.tails = [], []
        for block, tasks in enumerate(zoning.blocks):
            self._check_budget()
            self.tails.append(tails[tasks[0]])
            window = range(heads[tasks[0]], min(self.length + 1 - tails[tasks[0]], zoning.latest[block]) + 1)
            at = {p: model.new_bool_var("") for p in window if zoning.first_allowed(block, p) == p}
            model.add_exactly_one(at.values())
            self.at.append(at)
            self.position.append(model.new_int_var(min(at, default=0), max(at, default=0), ""))
            model.add(self.position[-1] == cp_model.LinearExpr.weighted_sum(list(at.values()), list(at)))
        self.on: list[dict[tuple[int, int], Any]] = []
        self.is_right: list[Any] = []
        for tasks in zoning.groups:
            self._check_budget()
            side, at = zoning.sides[tasks[0]], self.at[zoning.block_of[tasks[0]]]
            if side == EITHER:
                on = {(p, one): model.new_bool_var("") for p in at for one in (LEFT, RIGHT)}
                self.is_right.append(model.new_bool_var(""))
                model.add(self.is_right[-1] == sum(on[p, RIGHT] for p in at))
                for p, chosen in at.items():
                    model.add(on[p, LEFT] + on[p, RIGHT] == chosen)
            else:
                on = {(p, one): at[p] for p in at for one in ((LEFT, RIGHT) if side == BOTH else (side,))}
                self.is_right.append(side == RIGHT)
            self.on.append(on)

    def _zone(self) -> None:
        for block, rivals in enumerate(self.line.zoning.rivals):
            self._check_budget()
            for rival in (rival for rival in rivals if rival > block):
                for p in sorted(self.at[block].keys() & self.at[rival].keys()):
                    self.model.add_at_most_one(self.at[block][p], self.at[rival][p])

    def _order(self, timed: bool) -> None:
        model, line, zoning = self.model, self.line, self.line.zoning
        for block, followers in enumerate(zoning.block_successors):
            for follower in followers:
                model.add(self.position[block] + (follower in zoning.rivals[block]) <= self.position[follower])
        self.start: list[Any] = []
        if not line.two_sided:
            return
        intervals: tuple[list[Any], list[Any]] = ([], [])
        for task, time in enumerate(self.times):
            start = model.new_int_var(0, self.length * self.cycle, "")
            within = start - (self.position[zoning.block_of[task]] - 1) * self.cycle
            model.add(within >= 0)
            model.add(within + time <= self.cycle_time)
            self.start.append(start)
            side, is_right = zoning.sides[task], self.is_right[zoning.group_of[task]]
            for one in (LEFT, RIGHT) if timed else ():
                if side == EITHER:
                    present = is_right if one == RIGHT else ~is_right
                    intervals[one].append(model.new_optional_fixed_size_interval_var(start, time, present, ""))
                elif side in (one, BOTH):
                    intervals[one].append(model.new_fixed_size_interval_var(start, time, ""))
        for first, second in line.arcs:
            model.add(self.start[first] + self.times[first] <= self.start[second])
        for machine in intervals if timed else ():
            model.add_no_overlap(machine)

    def _count(self) -> Any:
        """Caps each workstation's load, and returns the cost."""
        model, run = self.model, self.run
        members = defaultdict(list)
        for on, time in zip(self.on, self.line.zoning.group_times, strict=True):
            for workstation, chosen in on.items():
                members[workstation].append((chosen, time))
        staffed = {workstation: model.new_bool_var("") for workstation in members}
        for workstation, pairs in members.items():
            self._check_budget()
            load = cp_model.LinearExpr.weighted_sum(*zip(*pairs, strict=True))
            if self.line.cycle_time is None:
                model.add(load <= self.cycle_time)
            else:
                model.add(load <= self.cycle * staffed[workstation])
                model.add_bool_and(~chosen for chosen, _ in pairs).only_enforce_if(~staffed[workstation])
        if self.line.cycle_time is None:
            return self.cycle_time
        reached = [model.new_bool_var("") for _ in range(self.length + 1)]
        length = model.new_int_var(0, self.length, "")
        model.add(length == sum(reached[1:]))
        for p in range(1, self.length + 1):
            here = [staffed[p, side] for side in (LEFT, RIGHT) if (p, side) in staffed]
            model.add_implication(reached[p], reached[p - 1])
            for worker in here:
                model.add_implication(worker, reached[p])
            if p > self.line.last_bound_position:
                model.add_bool_or(~reached[p], *here)
        for position, tail in zip(self.position, self.tails, strict=True):
            model.add(position + tail - 1 <= length)
        return run.station_weight * sum(staffed.values()) + run.position_weight * length

    def schedule(self, values: Any) -> Schedule:
        """The plan that a solver or solution callback holds."""
        line, zoning = self.line, self.line.zoning
        position = np.array([values.value(variable) for variable in self.position])[zoning.block_of]
        side = np.array([int(values.value(is_right)) for is_right in self.is_right])[zoning.group_of]
        order = np.array(line.topological_order)
        if line.two_sided:
            start = np.array([values.value(variable) for variable in self.start])
            order = order[np.lexsort((line.times[order], start[order]))]
        return Schedule(position, side, order)
