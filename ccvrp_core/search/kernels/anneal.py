"""The search loop: change the plan, show it to the archive, then keep or undo the change."""

import math

import numpy as np
from numpy.typing import NDArray

from ...jit import entry, kernel, widen
from ...jit.random import below, uniform
from .archive import SAME, offer
from .exchange import exchange
from .layout import UNSERVED, Archive, Instance, State
from .recreate import force_first, recreate, shuffle_pending
from .routes import add_up, keep, read_tour, undo
from .ruin import recall_unserved, ruin, some_unserved

BLINK = 0.01
TINY, WILD_BLINK = 15, 0.35
"""With few jobs, greedy insertion rebuilds the same few plans, so it often overlooks the best place on purpose."""
EXCHANGE_ALONE = 0.3
EXCHANGE_THEN_RUIN = 0.15
"""The shares of steps that move long stretches; the rest only ruin and recreate."""
FORCE_CHANCE = 0.05
LOCAL_ABOVE = 400
"""With more jobs than this, the matrix outgrows the processor's nearest caches."""
PRICE_PERIOD = 100
SHARE_WITHIN = 0.4
"""Each penalty is steered so that the plan keeps its limit in about this share of the steps."""


@entry
def begin(
    instance: Instance, state: State, archive: Archive, tour: NDArray[np.int32], order: NDArray[np.int32]
) -> None:
    """Take up a tour, and insert the jobs that it lacks in the given order."""
    read_tour(instance, state, tour)
    tally = state.tally[0]
    for j in order:
        if state.route_of[j] == UNSERVED:
            state.pending[tally.pending] = j
            tally.pending += 1
    recreate(instance, state, 0.0)
    keep(state)
    tally.seeds = 0
    for j in range(len(instance.jobs)):
        if state.route_of[j] == UNSERVED or not state.routes[state.route_of[j]].frozen:
            state.seeds[tally.seeds] = j
            tally.seeds += 1
    add_up(state)
    offer(archive, state)


@entry
def anneal(instance: Instance, state: State, archive: Archive, steps: int, temperature: float, cooling: float) -> None:
    """Make `steps` steps, multiplying the temperature by `cooling` after each."""
    goal, totals, random = state.goal[0], state.totals[0], state.random
    add_up(state)
    now = _figures(state)
    served = totals.jobs
    for _ in range(steps):
        short = served < len(instance.jobs)
        seed, kind = _next_seed(instance, state, short), uniform(random)
        if kind < EXCHANGE_ALONE + EXCHANGE_THEN_RUIN:
            exchange(instance, state, seed)
        if kind >= EXCHANGE_ALONE:
            if short:
                recall_unserved(instance, state, seed)
            ruin(instance, state, seed)
            shuffle_pending(instance, state)
            if short and uniform(random) < FORCE_CHANCE:
                force_first(instance, state)
            wild = len(instance.jobs) <= TINY and uniform(random) < 0.3
            recreate(instance, state, WILD_BLINK if wild else BLINK)
        add_up(state)
        offer(archive, state)
        new = _figures(state)
        allowance = -temperature * math.log(1.0 - uniform(random))
        broken = totals.overload > 0 or totals.late_min > 0
        if not (goal.strict and broken) and _worsening(state, now, new) <= allowance:
            keep(state)
            now, served = new, totals.jobs
        else:
            undo(instance, state)
        if not goal.strict or goal.cap < np.inf:
            _steer_prices(state, now)
        temperature *= cooling


@kernel
def _next_seed(instance: Instance, state: State, short: bool) -> int:
    """Mostly a job near a centre that moves now and then, so that its rows of the matrix stay in the cache."""
    random, tally = state.random, state.tally[0]
    if short and uniform(random) < 0.3:
        return some_unserved(state)
    anywhere = widen(state.seeds[below(random, tally.seeds)])
    if tally.seeds < LOCAL_ABOVE or uniform(random) < 0.03:
        tally.centre = anywhere
        return anywhere
    near = widen(instance.neighbours[tally.centre, below(random, 30)])
    return anywhere if state.route_of[near] != UNSERVED and state.routes[state.route_of[near]].frozen else near


Figures = tuple[float, float, float, float, float, float]


@kernel
def _figures(state: State) -> Figures:
    totals = state.totals[0]
    return totals.wait, totals.end_min, totals.overtime, totals.overload, totals.late_min, totals.worth


@kernel
def _worsening(state: State, old: Figures, new: Figures) -> float:
    """The rise in the goal's cost from one plan to another."""
    goal = state.goal[0]
    old_wait, old_end, old_overtime, old_overload, old_late, old_worth = old
    wait, end, overtime, overload, late, worth = new
    lost = goal.worth_price * (old_worth - worth) if abs(old_worth - worth) > SAME * old_worth else 0.0
    return (
        lost
        + goal.wait_price * (wait - old_wait)
        + goal.end_price * (end - old_end)
        + goal.overtime_price * (overtime - old_overtime)
        + goal.cap_price * (max(0.0, overtime - goal.cap) - max(0.0, old_overtime - goal.cap))
        + goal.overload_price * (overload - old_overload)
        + goal.late_price * (late - old_late)
    )


@kernel
def _steer_prices(state: State, now: Figures) -> None:
    goal, tally = state.goal[0], state.tally[0]
    _, _, overtime, overload, late, _ = now
    tally.steps += 1
    tally.within_cap += overtime <= goal.cap
    tally.within_load += overload == 0
    tally.within_time += late == 0
    if tally.steps == PRICE_PERIOD:
        goal.cap_price = _steered(goal.cap_price, goal.usual_cap_price, tally.within_cap)
        if not goal.strict:
            goal.overload_price = _steered(goal.overload_price, goal.usual_overload_price, tally.within_load)
            goal.late_price = _steered(goal.late_price, goal.usual_late_price, tally.within_time)
        tally.steps = tally.within_cap = tally.within_load = tally.within_time = 0


@kernel
def _steered(price: float, usual: float, within: int) -> float:
    price *= 1 + 0.15 * (SHARE_WITHIN - within / PRICE_PERIOD)
    return min(max(price, 0.01 * usual), 1e4 * usual)
