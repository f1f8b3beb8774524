"""Section 2.2.3 of Wu, Tang and Zhang: one worker for the last mated station, where one is enough."""

from linewright.kernel import (
    BOTH,
    LEFT,
    RIGHT,
    Builder,
    clear_station,
    earliest_start,
    kernel,
    place,
    workstations_used,
)


@kernel
def merge_last(builder: Builder) -> None:
    """Moves a finished plan's last mated station to one side, if its work fits a cycle and needs only that side."""
    now = builder.now[0]
    station = builder.stations[now.position]
    if workstations_used(builder, now.position) < 2 or station.load[LEFT] + station.load[RIGHT] > now.cycle_time:
        return
    needs_left = needs_right = False
    for index in range(station.first, now.placed):
        needs = builder.tasks[builder.trail[index]].needs
        needs_left |= needs in (LEFT, BOTH)
        needs_right |= needs in (RIGHT, BOTH)
    if needs_left and needs_right:
        return
    side = RIGHT if needs_right else LEFT
    clear_station(builder)
    for index in range(station.first, len(builder.trail)):  # the trail still holds them, in precedence order
        task = builder.trail[index]
        place(builder, task, side, earliest_start(builder, task, side))
