"""The arrays of a station builder: what a line fixes, and the part of a plan built so far."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from linewright.kernel.compiling import array_of
from linewright.model.line import Ints, Line
from linewright.model.sides import LEFT, RIGHT
from linewright.model.zoning import NEVER

NONE = -1


def record(*names: str, pairs: tuple[str, ...] = ()) -> np.dtype[Any]:
    """A record of int64 fields. Each of `pairs` holds one value for LEFT and one for RIGHT."""
    return np.dtype((np.record, [*((name, np.int64) for name in names), *((name, np.int64, (2,)) for name in pairs)]))


# Fields named `*_from` and `*_to` delimit a list in `Builder.links`.
TASK = record(
    "time",
    "needs",  # LEFT, RIGHT, BOTH or EITHER
    "zoned",  # whether zoning or positions restrict it
    "release",  # once ready: when its predecessors in the mated station at `released_at` have ended
    "released_at",
    "waiting",  # predecessors not yet placed
    "slot",  # its index in `ready`
    "position",  # 0 until placed
    "side",
    "start",
    "block",
    "group",
    "latest",  # the last position that leaves room for its own and its followers' bound positions
    "successors_from",
    "successors_to",
    "predecessors_from",
    "predecessors_to",
    pairs=("free_before",),
)
BLOCK = record(
    "size",
    "placed",
    "position",  # 0 until begun
    "begun_at",  # where its first task stands in `trail`
    "waiting",  # arcs from unplaced tasks outside it
    "abandoned_in",  # the attempt in which it did not fit
    "rivals_from",
    "rivals_to",
    "allowed_from",
    "allowed_to",
    "timetable_from",
    "timetable_to",
)
GROUP = record("size", "placed", "time_left", "side")
STATION = record("first", pairs=("free", "load", "count"))
NOW = record(
    "cycle_time",
    "position",
    "max_length",
    "placed",
    "ready",
    "unfinished",  # blocks begun but not finished
    "sides",  # 1 or 2
    "shut",  # a side that takes no task in this mated station, or NONE
    "eagerness",  # a block may begin while this many arcs into it are still open
    "foresight",  # a task is urgent this many positions before its latest
    "attempt",
    "horizon",  # the highest bound position
    pairs=("reserved",),  # time that begun groups still need
)

if TYPE_CHECKING:
    Tasks = Blocks = Groups = Stations = Now = Any
else:
    Tasks, Blocks, Groups, Stations, Now = map(array_of, (TASK, BLOCK, GROUP, STATION, NOW))


class Builder(NamedTuple):
    """`ready[:now[0].ready]` have all predecessors placed. `trail[:now[0].placed]` are placed, in that order."""

    tasks: Tasks
    blocks: Blocks
    groups: Groups
    stations: Stations
    now: Now
    links: Ints
    ready: Ints
    trail: Ints

    def copy(self) -> "Builder":
        return Builder(*(array.copy() for array in self))


def new_builder(line: Line) -> Builder:
    """A builder for this line. Call `restart` before placing anything."""
    zoning = line.zoning
    tasks, blocks = np.zeros(line.size, TASK), np.zeros(len(zoning.blocks), BLOCK)
    groups, now = np.zeros(len(zoning.groups), GROUP), np.zeros(1, NOW)
    links: list[int] = []

    def link(table: Any, name: str, lists: Any) -> None:
        ends = [len(links)]
        for items in lists:
            links.extend(items)
            ends.append(len(links))
        table[f"{name}_from"], table[f"{name}_to"] = ends[:-1], ends[1:]

    steps = {block: [n for step in table.steps for n in step] for block, table in zoning.timetables.items()}
    link(tasks, "successors", line.successors)
    link(tasks, "predecessors", line.predecessors)
    link(blocks, "rivals", zoning.rivals)
    link(blocks, "allowed", (zoning.allowed.get(block, ()) for block in range(len(blocks))))
    link(blocks, "timetable", (steps.get(block, ()) for block in range(len(blocks))))

    blocks["size"] = np.bincount(zoning.block_of)
    groups["size"] = np.bincount(zoning.group_of)
    groups["time_left"] = zoning.group_times
    restricted = (
        (blocks["size"] > 1)
        | (blocks["rivals_to"] > blocks["rivals_from"])
        | (blocks["allowed_to"] > blocks["allowed_from"])
    )
    tasks["time"], tasks["needs"] = line.times, zoning.sides
    tasks["block"], tasks["group"] = zoning.block_of, zoning.group_of
    tasks["zoned"] = restricted[tasks["block"]]
    tasks["latest"] = np.array(zoning.latest)[tasks["block"]]
    now["sides"] = len((LEFT, RIGHT)) if line.two_sided else 1
    now["horizon"] = line.last_bound_position
    now["max_length"] = line.max_length or NEVER
    return Builder(
        tasks=tasks,
        blocks=blocks,
        groups=groups,
        stations=np.zeros(line.size + line.last_bound_position + 3, STATION),
        now=now,
        links=np.array(links, dtype=np.int64),
        ready=np.zeros(line.size, np.int64),
        trail=np.zeros(line.size, np.int64),
    )
