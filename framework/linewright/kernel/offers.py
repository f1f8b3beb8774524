"""The tasks that a decoder may choose among."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from linewright.kernel.builder import earliest_start
from linewright.kernel.compiling import array_of, kernel
from linewright.kernel.state import NONE, Builder
from linewright.model.line import Ints
from linewright.model.sides import LEFT, RIGHT
from linewright.model.zoning import NEVER

if TYPE_CHECKING:
    BySide = Any
else:
    BySide = array_of(np.int64, 2)


class Offers(NamedTuple):
    """`tasks[side, :count[side]]` fit on that side, at `starts[side]`. `soonest[side]` is the least of these."""

    tasks: BySide
    starts: BySide
    count: Ints  # type: ignore[assignment]
    soonest: Ints


def new_offers(size: int) -> Offers:
    return Offers(*(np.zeros(shape, np.int64) for shape in ((2, size), (2, size), 2, 2)))


@kernel
def collect_offers(builder: Builder, offers: Offers) -> bool:
    """Lists what fits the open mated station, and says whether anything does.

    While a block is unfinished only its tasks are offered. Tasks whose bound position is near come before the rest.
    """
    now = builder.now[0]
    focused = now.unfinished > 0
    for side in range(now.sides):
        count, soonest = 0, now.cycle_time
        for slot in range(now.ready):
            number = builder.ready[slot]
            if focused and builder.blocks[builder.tasks[number].block].placed == 0:
                continue
            start = earliest_start(builder, number, side)
            if start != NONE:
                offers.tasks[side, count], offers.starts[side, count] = number, start
                soonest = min(soonest, start)
                count += 1
        offers.count[side], offers.soonest[side] = count, soonest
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
        count, soonest = 0, now.cycle_time
        for index in range(offers.count[side]):
            number, start = offers.tasks[side, index], offers.starts[side, index]
            if builder.tasks[number].latest == due:
                offers.tasks[side, count], offers.starts[side, count] = number, start
                soonest = min(soonest, start)
                count += 1
        offers.count[side], offers.soonest[side] = count, soonest
