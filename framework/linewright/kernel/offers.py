"""The tasks that a decoder may choose among."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from linewright.kernel.builder import earliest_starts, room_left
from linewright.kernel.compiling import array_of, inlined, kernel
from linewright.kernel.state import NONE, Builder
from linewright.model.line import Ints
from linewright.model.sides import LEFT, RIGHT
from linewright.model.zoning import NEVER

if TYPE_CHECKING:
    BySide = Any
else:
    BySide = array_of(np.int64, 2)


class Offers(NamedTuple):
    """`tasks[side, :count[side]]` fit on that side, at `starts[side]`, of which `soonest[side]` is the least."""

    tasks: BySide
    starts: BySide
    count: Ints  # type: ignore[assignment]
    soonest: Ints


def new_offers(size: int) -> Offers:
    return Offers(*(np.zeros(shape, np.int64) for shape in ((2, size), (2, size), 2, 2)))


@inlined
def collect_offers(builder: Builder, offers: Offers) -> bool:
    """Lists what fits the open mated station, and says whether anything does.

    While a block is unfinished only its tasks are offered. Tasks whose bound position is near come before the rest.
    """
    now = builder.now[0]
    room, focused = room_left(builder), now.unfinished > 0
    lefts = rights = np.uint64(0)
    soonest_left = soonest_right = np.uint64(NONE)  # unsigned, NONE is later than any start
    for slot in range(now.ready):
        number = builder.ready[slot]
        if focused and builder.blocks[builder.tasks[number].block].placed == 0:
            continue
        left, right = earliest_starts(builder, room, number)
        offers.tasks[LEFT, lefts], offers.starts[LEFT, lefts] = number, left  # written always, kept if it fits
        offers.tasks[RIGHT, rights], offers.starts[RIGHT, rights] = number, right
        lefts += np.uint64(left >= 0)
        rights += np.uint64(right >= 0)
        soonest_left, soonest_right = min(soonest_left, np.uint64(left)), min(soonest_right, np.uint64(right))
    offers.soonest[LEFT], offers.soonest[RIGHT] = soonest_left, soonest_right
    offers.count[LEFT], offers.count[RIGHT] = lefts, rights
    if now.position <= now.horizon:
        _keep_most_urgent(builder, offers)
    return bool(offers.count[LEFT] + offers.count[RIGHT] > 0)


@kernel
def _keep_most_urgent(builder: Builder, offers: Offers) -> None:
    now = builder.now[0]
    due = NEVER
    for side in range(2):
        for index in range(offers.count[side]):
            due = min(due, builder.tasks[offers.tasks[side, index]].latest)
    if due > now.position + now.foresight:
        return
    for side in range(2):
        count = 0
        for index in range(offers.count[side]):
            number, start = offers.tasks[side, index], offers.starts[side, index]
            if builder.tasks[number].latest == due:
                offers.tasks[side, count], offers.starts[side, count] = number, start
                offers.soonest[side] = min(offers.soonest[side], start) if count else start
                count += 1
        offers.count[side] = count
