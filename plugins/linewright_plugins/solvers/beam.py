"""The beam solver: which question each pass asks, and with what effort."""

import numpy as np
from pydantic import Field

import linewright as lw
from linewright_plugins.solvers.beam_search import search_beam
from linewright_plugins.solvers.directions import Direction
from linewright_plugins.solvers.jobs import Job, run_alone, run_jobs
from linewright_plugins.solvers.ledger import Question
from linewright_plugins.solvers.loads import MAX_TASKS
from linewright_plugins.solvers.passes import Effort, Style, new_pass

MAX_STEPS = 1000
LARGE = 500


class Beam(lw.Solver):
    """Builds the line a position at a time, keeping the best partial plans, in ever wider passes from both ends.

    It finds plans quickly and proves nothing itself. A pass is one iteration.
    """

    name = "beam"
    supports = lw.FEATURES
    kernels = (search_beam,)

    width: int = Field(1, ge=1, le=100_000, description="Partial plans kept at each position in the first passes.")
    steps: int = Field(20, ge=0, le=MAX_STEPS, description="Hill-climbing steps on each load in the first passes.")
    growth: float = Field(1.5, ge=1, le=10, description="The factor on the width after four passes that fail.")

    def solve(self, run: lw.Run) -> None:
        run_jobs(run, _Passes(self, run).next_job, at_least_one=run.best is None)


class _Passes:
    def __init__(self, settings: Beam, run: lw.Run) -> None:
        self.settings, self.run = settings, run
        self.directions = Direction.all(run)
        self.count = self.failures = 0
        self.stride = run.line.total_time

    def next_job(self, quota: int) -> Job:
        run, line = self.run, self.run.line
        direction = self.directions[self.count % len(self.directions)]
        essential = self.count == 0 and run.best is None
        cost = self._aim()
        stride, question = run.target + 1 - cost, Question.within(run, cost)
        self.count += 1
        effort = Effort(1, 0, 2**62, buckets=1) if essential else self._effort(quota)
        tails = direction.tails(line.cycle_time or max(run.target, cost)) if run.best else np.ones(line.size, np.int64)
        found = new_pass(direction, question, tails, effort, Style.draw(run.rng), run.rng)

        def report(answered: int) -> None:
            if answered:
                direction.offer(found.builder)
                self.stride, self.failures = 2 * stride, max(self.failures - 2, 0)
            elif not found.ledger.halt[0]:
                self.stride = max(stride // 2, 1)
                self.failures += stride == 1 or line.cycle_time is not None or run.best is None

        return Job(cost, found.ledger, found.search, report, essential)

    def _effort(self, quota: int) -> Effort:
        line, level = self.run.line, min(self.failures // 4, 40)
        enumerates = not line.two_sided and line.size <= MAX_TASKS and level > 0 and bool(self.run.rng.random() < 0.5)
        steps = min(int(self.settings.steps * 1.2**level), MAX_STEPS)
        width = int(self.settings.width * self.settings.growth**level)
        return Effort(width, 10 * steps if enumerates else steps, quota, enumerates)

    def _aim(self) -> int:
        """For type I, anything better. A cycle time is aimed at by strides that double on success and else halve."""
        run = self.run
        if run.line.cycle_time is not None or run.solved:
            return max(run.target, run.bound)
        if run.best is None:
            return min(run.bound + (int(run.line.times.max()) << min(self.count, 40)), run.target)
        return run.target + 1 - max(min(self.stride, (run.target + 2 - run.bound) // 2), 1)


def first_plan(run: lw.Run) -> None:
    """One greedy pass, which finds a plan unless positions or a given length make that hard."""
    job = _Passes(Beam(), run).next_job(0)
    job.report(run_alone(run, job))
