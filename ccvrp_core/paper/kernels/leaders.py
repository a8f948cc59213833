"""Sections 3.2 and 3.3: the dynamic non-dominated set; and the three fixed leaders of the traditional optimizer."""

from typing import Any

from numpy.typing import NDArray

from ...jit import inlined, kernel
from ...jit.random import below
from .layout import Leaders, Paths, Reals

Fitness = tuple[float, float, bool]
_SAME = 1e-12


@kernel
def update_set(leaders: Leaders, new: Fitness, position: Reals, paths: Paths, random: NDArray[Any]) -> None:
    """The four rules of section 3.3, in their order. A wolf that equals a member is not added again."""
    first, second, _ = new
    placed, j = False, 0
    while j < leaders.size[0]:
        theirs_first, theirs_second = leaders.fitness[j, 0], leaders.fitness[j, 1]
        if not placed and _no_worse(theirs_first, first) and _no_worse(theirs_second, second):
            return
        if _no_worse(first, theirs_first) and _no_worse(second, theirs_second):
            if placed:
                _delete(leaders, j)
                continue
            _store(leaders, j, new, position, paths)
            placed = True
        j += 1
    if not placed:
        _store(leaders, leaders.size[0], new, position, paths)
        leaders.size[0] += 1
    if leaders.size[0] == len(leaders.fitness):
        _delete(leaders, _one_of_the_crowded(leaders, random))


@inlined
def _no_worse(a: float, b: float) -> bool:
    return a <= b * (1 + _SAME)


@inlined
def _one_of_the_crowded(leaders: Leaders, random: NDArray[Any]) -> int:
    """A random member of the fullest of ten equal sub-intervals of fitness1."""
    size, bins = leaders.size[0], leaders.bins
    low = high = leaders.fitness[0, 0]
    for j in range(size):
        low, high = min(low, leaders.fitness[j, 0]), max(high, leaders.fitness[j, 0])
    for k in range(len(bins)):
        bins[k] = 0
    for j in range(size):
        bins[_bin(leaders, j, low, high)] += 1
    fullest = 0
    for k in range(len(bins)):
        if bins[k] > bins[fullest]:
            fullest = k
    turn = below(random, bins[fullest])
    for j in range(size):
        turn -= _bin(leaders, j, low, high) == fullest
        if turn < 0:
            break
    return j


@inlined
def _bin(leaders: Leaders, j: int, low: float, high: float) -> int:
    return min(len(leaders.bins) - 1, int((leaders.fitness[j, 0] - low) / (high - low) * len(leaders.bins)))


@kernel
def update_best_three(leaders: Leaders, new: Fitness, position: Reals, paths: Paths) -> None:
    """For one objective: alpha, beta and delta are the best three distinct values so far."""
    rank = 0
    while rank < leaders.size[0] and _no_worse(leaders.fitness[rank, 0], new[0]):
        if _no_worse(new[0], leaders.fitness[rank, 0]):
            return
        rank += 1
    if rank < 3:
        leaders.size[0] = min(3, leaders.size[0] + 1)
        for j in range(leaders.size[0] - 1, rank, -1):
            _move(leaders, j - 1, j)
        _store(leaders, rank, new, position, paths)


@inlined
def _delete(leaders: Leaders, j: int) -> None:
    leaders.size[0] -= 1
    _move(leaders, leaders.size[0], j)


@kernel
def _move(leaders: Leaders, source: int, target: int) -> None:
    figures = leaders.fitness[source, 0], leaders.fitness[source, 1], leaders.valid[source]
    position = leaders.positions[source]
    _store(leaders, target, figures, position, Paths(leaders.nodes[source], leaders.starts[source], position))


@kernel
def _store(leaders: Leaders, j: int, new: Fitness, position: Reals, paths: Paths) -> None:
    leaders.fitness[j, 0], leaders.fitness[j, 1], leaders.valid[j] = new
    for i in range(len(position)):
        leaders.positions[j, i], leaders.nodes[j, i] = position[i], paths.nodes[i]
    for k in range(len(paths.starts)):
        leaders.starts[j, k] = paths.starts[k]
