"""What happens when a mated station takes no more tasks."""

from linewright.kernel.builder import advance, earliest_start, place, undo
from linewright.kernel.compiling import kernel
from linewright.kernel.state import NONE, Builder
from linewright.model.sides import LEFT, RIGHT


@kernel
def settle(builder: Builder) -> bool:
    """Mends a mated station that must not close as it is. True means that it changed, so filling should go on.

    The earliest unfinished block is taken back, with all placed since, and is not offered here again. Where that
    leaves the mated station empty, a block is placed by its quickest timetable, so that one which can fit does.
    """
    now = builder.now[0]
    first = builder.stations[now.position].first
    if now.unfinished:
        for index in range(first, now.placed):
            task = builder.tasks[builder.trail[index]]
            block = builder.blocks[task.block]
            if task.zoned and block.placed < block.size:
                block.abandoned_in = now.attempt
                while now.placed > index:
                    undo(builder)
                return True
    if now.placed == first:
        for slot in range(now.ready):
            number = builder.tasks[builder.ready[slot]].block
            block = builder.blocks[number]
            if block.abandoned_in == now.attempt and block.waiting == 0 and _follow_timetable(builder, number):
                return True
    return False


@kernel
def _follow_timetable(builder: Builder, number: int) -> bool:
    block, now = builder.blocks[number], builder.now[0]
    mark = now.placed
    block.abandoned_in = NONE
    for link in range(block.timetable_from, block.timetable_to, 2):
        task, side = builder.links[link], RIGHT if builder.links[link + 1] == RIGHT else LEFT
        start = earliest_start(builder, task, side)
        if start == NONE:
            while now.placed > mark:
                undo(builder)
            block.abandoned_in = now.attempt
            return False
        place(builder, task, side, start)
    return True


@kernel
def is_overdue(builder: Builder) -> bool:
    """Whether an unplaced task cannot wait for the next position."""
    now = builder.now[0]
    if now.position <= now.horizon:
        for slot in range(now.ready):
            if builder.tasks[builder.ready[slot]].latest <= now.position:
                return True
    return False


@kernel
def move_on(builder: Builder) -> bool:
    """For a decoder that will place no more here: settles the mated station or opens the next. False at a dead end."""
    now = builder.now[0]
    if settle(builder):
        return True
    empty = now.placed == builder.stations[now.position].first
    overdue = is_overdue(builder)
    if now.shut != NONE and (empty or overdue):
        now.shut = NONE
        now.attempt += 1
        return True
    if overdue or now.position >= now.max_length or (empty and now.position >= now.horizon):
        return False
    advance(builder)
    return True
