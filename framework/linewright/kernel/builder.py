"""The station builder: the one place that knows whether a task fits.

A task is appended to a workstation of the open mated station, at the earliest time its predecessors allow. A block
(see `linewright.model.zoning`) that is begun must be finished in that mated station, or be taken back.
"""

from linewright.kernel.compiling import kernel
from linewright.kernel.state import NONE, Builder
from linewright.model.sides import BOTH, EITHER, LEFT, RIGHT


@kernel
def restart(builder: Builder, cycle_time: int) -> None:
    """Empties the line and opens position 1."""
    now = builder.now[0]
    now.cycle_time = cycle_time
    now.placed = now.ready = now.unfinished = now.position = 0
    now.reserved[LEFT] = now.reserved[RIGHT] = 0
    for block in builder.blocks:
        block.placed = block.position = block.waiting = 0
    for number in range(len(builder.tasks)):
        task = builder.tasks[number]
        if task.zoned:
            group = builder.groups[task.group]
            group.placed = 0
            group.time_left += task.time if task.position else 0
            for link in range(task.predecessors_from, task.predecessors_to):
                builder.blocks[task.block].waiting += builder.tasks[builder.links[link]].block != task.block
        task.position = task.released_at = 0
        task.waiting = task.predecessors_to - task.predecessors_from
        if task.waiting == 0:
            task.slot = now.ready
            builder.ready[now.ready] = number
            now.ready += 1
    advance(builder)


@kernel
def earliest_start(builder: Builder, number: int, side: int) -> int:
    """When a ready task could start on this side (LEFT or RIGHT) of the open mated station, or NONE."""
    task, now = builder.tasks[number], builder.now[0]
    station = builder.stations[now.position]
    start: int = station.free[side]
    reserved = now.reserved[side]
    if task.needs == BOTH:
        if now.shut != NONE:
            return NONE
        start = max(station.free[LEFT], station.free[RIGHT])
        reserved = max(now.reserved[LEFT], now.reserved[RIGHT])
    elif (task.needs != EITHER and task.needs != side) or now.shut == side:
        return NONE
    if task.released_at == now.position:
        start = max(start, task.release)
    needed = task.time
    if task.zoned:
        group = builder.groups[task.group]
        if group.placed and group.side != side and group.side != BOTH:
            return NONE
        needed = 0 if group.placed else group.time_left
    if start + needed + reserved > now.cycle_time:
        return NONE
    if task.zoned and builder.blocks[task.block].placed == 0 and not _may_begin(builder, task.block):
        return NONE
    return start


@kernel
def _may_begin(builder: Builder, number: int) -> bool:
    block, now = builder.blocks[number], builder.now[0]
    if block.waiting > now.eagerness or block.abandoned_in == now.attempt:
        return False
    for link in range(block.rivals_from, block.rivals_to):
        if builder.blocks[builder.links[link]].position == now.position:
            return False
    for link in range(block.allowed_from, block.allowed_to):
        if builder.links[link] == now.position:
            return True
    return bool(block.allowed_from == block.allowed_to)


@kernel
def place(builder: Builder, number: int, side: int, start: int) -> None:
    """Appends a ready task at the start that `earliest_start` gave."""
    task, now = builder.tasks[number], builder.now[0]
    station = builder.stations[now.position]
    task.position, task.start = now.position, start
    task.side = BOTH if task.needs == BOTH else side
    for one in range(2):
        task.free_before[one] = station.free[one]
        if task.side == one or task.side == BOTH:
            station.free[one] = start + task.time
            station.load[one] += task.time
            station.count[one] += 1
    if task.zoned:
        _count_zoned(builder, number, 1)
    builder.trail[now.placed] = number
    now.placed += 1

    now.ready -= 1
    moved = builder.ready[now.ready]
    builder.ready[task.slot] = moved
    builder.tasks[moved].slot = task.slot
    for link in range(task.successors_from, task.successors_to):
        follower = builder.tasks[builder.links[link]]
        follower.waiting -= 1
        if follower.zoned and follower.block != task.block:
            builder.blocks[follower.block].waiting -= 1
        if follower.waiting == 0:
            _make_ready(builder, builder.links[link])


@kernel
def _make_ready(builder: Builder, number: int) -> None:
    task, now = builder.tasks[number], builder.now[0]
    release = 0
    if now.sides == 2:
        for link in range(task.predecessors_from, task.predecessors_to):
            before = builder.tasks[builder.links[link]]
            if before.position == now.position:
                release = max(release, before.start + before.time)
    task.release, task.released_at, task.slot = release, now.position, now.ready
    builder.ready[now.ready] = number
    now.ready += 1


@kernel
def _count_zoned(builder: Builder, number: int, step: int) -> None:
    """Books a task into its group and block (`step` 1) or out of them (-1)."""
    task, now = builder.tasks[number], builder.now[0]
    group, block = builder.groups[task.group], builder.blocks[task.block]
    change = -group.time_left if group.placed else 0
    group.placed += step
    group.time_left -= step * task.time
    group.side = task.side
    change += group.time_left if group.placed else 0
    for one in range(2):
        if task.side == one or task.side == BOTH:
            now.reserved[one] += change

    if block.placed == 0:
        block.begun_at = now.placed
    now.unfinished -= 0 < block.placed < block.size
    block.placed += step
    now.unfinished += 0 < block.placed < block.size
    block.position = now.position if block.placed else 0


@kernel
def undo(builder: Builder) -> None:
    """Takes back the last task of the open mated station. `ready` gets its old order back."""
    now = builder.now[0]
    now.placed -= 1
    number = builder.trail[now.placed]
    task, station = builder.tasks[number], builder.stations[now.position]
    for link in range(task.successors_from, task.successors_to):
        follower = builder.tasks[builder.links[link]]
        now.ready -= follower.waiting == 0
        follower.waiting += 1
        if follower.zoned and follower.block != task.block:
            builder.blocks[follower.block].waiting += 1
    if task.slot < now.ready:
        moved = builder.ready[task.slot]
        builder.ready[now.ready] = moved
        builder.tasks[moved].slot = now.ready
    builder.ready[task.slot] = number
    now.ready += 1

    if task.zoned:
        _count_zoned(builder, number, -1)
    for one in range(2):
        station.free[one] = task.free_before[one]
        if task.side == one or task.side == BOTH:
            station.load[one] -= task.time
            station.count[one] -= 1
    task.position = 0


@kernel
def clear_station(builder: Builder) -> None:
    """Takes back every task of the open mated station, and forgets which blocks did not fit."""
    now = builder.now[0]
    while now.placed > builder.stations[now.position].first:
        undo(builder)
    now.attempt += 1


@kernel
def advance(builder: Builder) -> None:
    """Opens the next position. No block may be unfinished."""
    now = builder.now[0]
    now.position += 1
    now.attempt += 1
    now.shut = NONE
    station = builder.stations[now.position]
    station.first = now.placed
    for side in range(2):
        station.free[side] = station.load[side] = station.count[side] = 0


@kernel
def retreat(builder: Builder) -> None:
    """Leaves an empty mated station and reopens the one before it."""
    now = builder.now[0]
    now.position -= 1
    now.attempt += 1
    now.shut = NONE


@kernel
def is_done(builder: Builder) -> bool:
    return bool(builder.now[0].placed == len(builder.tasks))


@kernel
def workstations_used(builder: Builder, position: int) -> int:
    station = builder.stations[position]
    return int(station.count[LEFT] > 0) + int(station.count[RIGHT] > 0)
