"""The kinds of component that make plans. Each has one or two methods to define."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PositiveInt

from linewright.engine.component import Component
from linewright.kernel.evaluation import Orders
from linewright.model.line import Floats, Ints, Line

if TYPE_CHECKING:
    from linewright.engine.run import Run
    from linewright.engine.search import Search
    from linewright.engine.station_builder import StationBuilder

Genotypes = NDArray[Any]


class Encoding(Component):
    """Holds an order of tasks in a row of numbers. `genotype` names that form, for optimizers to ask for."""

    kind = "encoding"
    genotype: ClassVar[str]

    @abstractmethod
    def sample(self, count: int, size: int, rng: np.random.Generator) -> Genotypes:
        """`count` random rows for a line of `size` tasks."""

    @abstractmethod
    def orders(self, genotypes: Genotypes) -> Orders:
        """For each row, all task numbers, most urgent first. Precedence need not hold."""

    @abstractmethod
    def rewrite(self, genotypes: Genotypes, orders: Orders) -> Genotypes:
        """New rows, as like the old as can be, that stand for these orders."""


class SideRule(Component):
    """Chooses the workstation to serve next. Set `compiled` to a kernel `(sides: Sides) -> int`."""

    kind = "side-rule"
    compiled: ClassVar[Any]


class TaskRule(Component):
    """Chooses among the tasks that fit a workstation.

    A static rule defines `measure`. One that looks at the station being built sets `compiled` to a kernel
    `(candidates: Candidates) -> int`. With neither, the agent's priority alone decides.
    """

    kind = "task-rule"
    compiled: ClassVar[Any] = None

    def measure(self, line: Line) -> NDArray[Any]:
        """A number for each task. The highest goes first, and the agent's priority breaks ties."""
        return np.zeros(line.size)


class Decoder(Component):
    """Turns priorities into a plan, by choosing among what the station builder offers.

    Define `decode`, or set `compiled` to a kernel `(decoding: Decoding) -> None`. A side rule or task rule among
    its parameters is wired in. A decoder that is `backward` is given the line from its end.
    """

    kind = "decoder"
    compiled: ClassVar[Any] = None
    backward: ClassVar[bool] = False

    def decode(self, builder: "StationBuilder", priority: Ints) -> None:
        """Places tasks until `builder.done`. The task with the lowest priority is the one the agent wants first."""
        raise NotImplementedError("a decoder must define decode or set compiled")

    def settings(self, line: Line) -> Sequence[float]:
        """The numbers that its kernel finds in `decoding.settings`."""
        return ()

    def refusal(self, line: Line) -> str | None:
        if self.backward and line.last_bound_position:
            return "decodes from the line's end, but bound positions count from its front"
        return super().refusal(line)


class Objective(Component):
    """Says what a plan costs: `station weight · NS + mated weight · NM`, then a tie-break.

    The cost is linear so that every solver and every bound can honour it. In a type II problem the cost is the
    cycle time, and only the tie-break applies. Define `break_tie`, or set `compiled` to a kernel like it.
    """

    kind = "objective"
    compiled: ClassVar[Any] = None

    @abstractmethod
    def weights(self, line: Line) -> tuple[float, float]:
        """The weights of a workstation and of a mated station. A one-sided line uses only the first."""

    def break_tie(self, loads: Ints, cycle_time: int) -> float:
        """From 0 (best) to 1, given the loads of the workstations in use, in line order."""
        return 0.0

    def tie_kernel(self) -> Any:
        """The kernel that takes the place of `break_tie`, if any."""
        return self.compiled


class Neighborhood(Component):
    """A random move. Define `move`, or set `compiled` to a kernel `(order: Ints, random: Random) -> None`."""

    kind = "neighborhood"
    compiled: ClassVar[Any] = None

    def move(self, order: Ints, rng: np.random.Generator) -> None:
        """Changes the order in place. It may hold a single task."""
        raise NotImplementedError("a neighborhood must define move or set compiled")


class Optimizer(Component):
    """Moves a population of genotypes. `genotype` is the form it needs, or None for any."""

    kind = "optimizer"
    genotype: ClassVar[str | None] = "keys"

    @abstractmethod
    def run(self, search: "Search") -> None:
        """Loops on `search.next_iteration()`, calling `search.evaluate` and `search.improve` on each batch."""


class LocalSearch(Component):
    """Improves orders of tasks by small moves. The neighborhoods among its parameters are numbered from 0."""

    kind = "local-search"

    agents: PositiveInt | Literal["all"] = Field("all", description="How many of a batch's best agents to improve.")

    @abstractmethod
    def improve(self, search: "Search", orders: Orders, fitness: Floats) -> None:
        """Changes each row of `orders`, and its fitness, in place. Alone, it is called again and again on one row."""


class Solver(Component):
    """A whole method, run as a stage. It must list in `supports` what it handles beyond plain type I lines.

    One that `polishes` improves only the tie-break, and runs even when the plan has met its bound.
    """

    kind = "solver"
    supports = frozenset({"one-sided", "two-sided"})
    polishes: ClassVar[bool] = False

    @abstractmethod
    def solve(self, run: "Run") -> None:
        """Calls `run.offer` and `run.raise_bound` until it is done or `run.stopped`."""
