"""A whole one-sided plan in which any two stations can trade. What moves is a block, so positive zoning holds."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

import linewright as lw
from linewright.kernel import Ints, inlined
from linewright_plugins.solvers.ledger import Table


class Links(NamedTuple):
    """`blocks[ends[b]:ends[b + 1]]` are linked to block `b`."""

    ends: Ints
    blocks: Ints


class Graph(NamedTuple):
    times: Ints
    before: Links
    after: Links
    rivals: Links


class Stations(NamedTuple):
    """Stations count from 0. Block `b` is `members[station[b], slot[b]]`. `moving` lists the blocks of a trade."""

    station: Ints
    slot: Ints
    members: Table
    sizes: Ints
    loads: Ints
    moving: Ints


def new_graph(line: lw.Line) -> Graph:
    zoning = line.zoning
    times = np.zeros(len(zoning.blocks), np.int64)
    np.add.at(times, zoning.block_of, line.times)
    before: list[list[int]] = [[] for _ in times]
    for tail, heads in enumerate(zoning.block_successors):
        for head in heads:
            before[head].append(tail)
    return Graph(times, _links(before), _links(zoning.block_successors), _links(zoning.rivals))


def _links(lists: Sequence[Sequence[int]]) -> Links:
    return Links(np.cumsum([0, *map(len, lists)]), np.fromiter(chain.from_iterable(lists), np.int64))


def new_stations(line: lw.Line, graph: Graph, schedule: lw.Schedule) -> Stations:
    station, slot = np.zeros((2, len(graph.times)), np.int64)
    station[line.zoning.block_of] = schedule.position - 1
    sizes = np.bincount(station, minlength=min(line.max_length or 0, len(station)))
    loads = np.zeros_like(sizes)
    np.add.at(loads, station, graph.times)
    slot[np.argsort(station, kind="stable")] = np.arange(len(station)) - np.repeat(sizes.cumsum() - sizes, sizes)
    members = np.zeros((len(sizes), 2 * sizes.max() + 8), np.int64)
    members[station, slot] = np.arange(len(station))
    return Stations(station, slot, members, sizes, loads, np.zeros(4, np.int64))


def schedule_of(line: lw.Line, station: Ints) -> lw.Schedule:
    """Empty stations are closed up."""
    position = np.unique(station, return_inverse=True)[1][line.zoning.block_of] + 1
    return lw.Schedule(position, np.zeros_like(position), np.array(line.topological_order))


@inlined
def _may_stand(graph: Graph, station: Ints, block: int) -> bool:
    for link in range(graph.before.ends[block], graph.before.ends[block + 1]):
        if station[graph.before.blocks[link]] > station[block]:
            return False
    for link in range(graph.after.ends[block], graph.after.ends[block + 1]):
        if station[graph.after.blocks[link]] < station[block]:
            return False
    for link in range(graph.rivals.ends[block], graph.rivals.ends[block + 1]):
        if station[graph.rivals.blocks[link]] == station[block]:
            return False
    return True


@inlined
def trade(graph: Graph, stations: Stations, count: int, home: int, away: int) -> bool:
    """Sends each of the first `count` moving blocks to the other of two stations, if precedence and zoning allow."""
    station, sizes, moving = stations.station, stations.sizes, stations.moving
    allowed = bool(max(sizes[home], sizes[away]) + 2 <= stations.members.shape[1])
    for index in range(count):
        station[moving[index]] = home + away - station[moving[index]]
    for index in range(count):
        allowed = allowed and _may_stand(graph, station, moving[index])
    for index in range(count):
        block = moving[index]
        new, old = station[block], home + away - station[block]
        if not allowed:
            station[block] = old
            continue
        sizes[old] -= 1
        last = stations.members[old, sizes[old]]
        stations.members[old, stations.slot[block]], stations.slot[last] = last, stations.slot[block]
        stations.members[new, sizes[new]], stations.slot[block] = block, sizes[new]
        sizes[new] += 1
        stations.loads[old] -= graph.times[block]
        stations.loads[new] += graph.times[block]
    return allowed
