"""One pass of the beam search. A level is a position; a node's children are loads for the next one."""

from typing import NamedTuple

from linewright.kernel import (
    LEFT,
    NEVER,
    NONE,
    RIGHT,
    Builder,
    Ints,
    Random,
    below,
    clear_station,
    is_done,
    kernel,
    restart,
    undo,
    uniform,
    workstations_used,
)
from linewright_plugins.solvers.filling import PRIORITY_RANGE, fill, place_load, store_load
from linewright_plugins.solvers.frontier import (
    LEVEL_START,
    NODES,
    SINGLES,
    Frontier,
    keep,
    next_level,
    visit,
    would_keep,
)
from linewright_plugins.solvers.ledger import COST, WORK, WORTH, Ledger, book, is_hopeless, least_load, must_stop
from linewright_plugins.solvers.loads import FOUND, Enumeration, next_load

SOLVED, NO_LOAD = float("inf"), -float("inf")


class Tactics(NamedTuple):
    """How a pass makes children: `steps` of hill climbing, or with `enumerates` that many placements of enumeration.

    `worth_of_cost` is the worth of the work that one unit of cost can hold. `priority` is scratch for `preference`.
    """

    preference: Ints
    priority: Ints
    best_load: Ints
    changed: Ints
    random: Random
    enumeration: Enumeration
    enumerates: bool
    steps: int
    waiting_charge: float
    worth_of_cost: float


@kernel
def _consider(builder: Builder, ledger: Ledger, frontier: Frontier, worth_of_cost: float) -> float:
    """Scores the builder's load and keeps it as a child if it is among the best. SOLVED if it ends a plan."""
    now = builder.now[0]
    used = workstations_used(builder, now.position)
    if used == 0 and now.position >= now.horizon:
        return NO_LOAD
    book(builder, ledger)
    left = ledger.left[now.position]
    if is_done(builder) and left[COST] >= 0:
        return SOLVED
    score = float(left[COST] * worth_of_cost - left[WORTH])
    singles = frontier.nodes[frontier.path[now.position - 1], SINGLES] + now.sides - used
    bucket = min(singles, len(frontier.sizes) - 1)
    if would_keep(frontier, bucket, score) and not is_hopeless(builder, ledger):
        keep(builder, ledger, frontier, bucket, score, singles)
        ledger.terms[0].least_left = min(ledger.terms[0].least_left, left[WORK])
    return score


@kernel
def _climb(builder: Builder, ledger: Ledger, frontier: Frontier, tactics: Tactics) -> bool:
    """Hill-climbs on priorities, offering every load met. A step demotes a task of the best load, promotes one that
    is ready or nearly so, and refills from the demoted task on. Returns True when the builder holds a whole plan.
    """
    now, priority, random = builder.now[0], tactics.priority, tactics.random
    first = builder.stations[now.position].first
    best, length, intact, changes = NO_LOAD, 0, 0, 0
    for step in range(tactics.steps + 1):
        demoted = promoted = down = up = 0
        if step:
            if length == 0 or now.ready == 0 or must_stop(ledger):
                break
            cut = below(random, length)
            demoted, promoted = tactics.best_load[cut] >> 1, builder.ready[below(random, now.ready)]
            task = builder.tasks[tactics.best_load[below(random, length)] >> 1]
            if task.successors_to > task.successors_from and uniform(random) < 0.3:
                promoted = builder.links[
                    task.successors_from + below(random, task.successors_to - task.successors_from)
                ]
            down, up = below(random, PRIORITY_RANGE), below(random, PRIORITY_RANGE)
            intact = min(intact, cut)
            if now.abandoned:
                intact = 0
                clear_station(builder)
            while now.placed > first + intact:
                undo(builder)
            place_load(builder, tactics.best_load[intact:cut])
            intact = cut
        priority[demoted] -= down
        priority[promoted] += up
        ledger.terms[0].effort += 1 + fill(builder, priority, tactics.waiting_charge)
        score = _consider(builder, ledger, frontier, tactics.worth_of_cost)
        if score == SOLVED:
            return True
        if score >= best:
            best = score
            length = intact = store_load(builder, tactics.best_load)
            tactics.changed[changes], tactics.changed[changes + 1] = demoted, promoted
            changes += 2
        else:
            priority[demoted] += down
            priority[promoted] -= up
    for task in tactics.changed[:changes]:
        priority[task] = tactics.preference[task]
    clear_station(builder)
    return False


@kernel
def _expand(builder: Builder, ledger: Ledger, frontier: Frontier, tactics: Tactics) -> bool:
    now, terms = builder.now[0], ledger.terms[0]
    if now.position < now.horizon:
        _consider(builder, ledger, frontier, tactics.worth_of_cost)
    if tactics.enumerates:
        quota, resume, solved = terms.quota, False, False
        terms.quota = min(quota, terms.effort + tactics.steps)
        while not solved and next_load(builder, ledger, tactics.enumeration, resume) == FOUND:
            solved, resume = _consider(builder, ledger, frontier, tactics.worth_of_cost) == SOLVED, True
        terms.quota = quota
        return solved
    one_may_do = now.sides == 2 and terms.station_weight > 0 and least_load(builder, ledger, 1) <= now.cycle_time
    if len(frontier.sizes) == 1:
        one_may_do &= ledger.left[now.position - 1, WORK] <= 3 * now.cycle_time
    for shut in (RIGHT, LEFT, NONE):
        now.shut = shut
        if (shut == NONE or one_may_do) and _climb(builder, ledger, frontier, tactics):
            return True
    return False


@kernel
def search_beam(builder: Builder, ledger: Ledger, frontier: Frontier, tactics: Tactics) -> bool:
    """Returns True when the builder holds a plan that answers the ledger's question."""
    restart(builder, ledger.terms[0].cycle_time)
    used, nodes = frontier.used, frontier.nodes
    used[NODES], nodes[0, SINGLES] = 1, 0
    for level in range(min(builder.now[0].max_length, len(frontier.path) - 2)):
        fewest = NEVER
        for node in range(used[LEVEL_START], used[NODES]):
            fewest = min(fewest, nodes[node, SINGLES])
        for node in range(used[LEVEL_START], used[NODES]):
            if must_stop(ledger):
                return False
            nodes[node, SINGLES] -= fewest
            visit(builder, ledger, frontier, node, level)
            if _expand(builder, ledger, frontier, tactics):
                return True
        next_level(frontier)
        if used[LEVEL_START] == used[NODES]:
            break
    return False
