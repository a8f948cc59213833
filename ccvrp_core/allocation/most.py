"""The answer to a shortage that delivers the most priority times quantity."""

import numpy as np

from ..evaluation.bays import full_depots
from ..evaluation.evaluator import evaluate
from ..evaluation.shortage import SMALL_GAIN
from ..search.archive import Band
from ..search.instance import with_splitting, with_wants
from ..search.kernels.admission import SAME
from ..search.kernels.layout import END, ENDS_AT_DEPOT, HORIZON_MIN, Instance
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.splitting import Splitting
from ..search.strategies import ReachMore, ServeMore, ShortenWaits
from ..search.worker import NO_SITES, Worker

MOST_GIVEN_UP = 0.009
"""Of what can be delivered. In a deep shortage, SMALL_GAIN of the whole need would be much of that."""
REACH_UNTIL = 0.87
"""The share of the budget, where the bays are full."""
WORTH_GIVING_UP = 10
"""Giving up a share of the prize must save this many times that share of the wait, or of the overtime."""
ERRAND_SHARE_OF_SHIFT, ERRAND_SLOWNESS = 0.25, 20
"""A stop is not worth its drive if that takes this share of a mean shift and delivers so many times more slowly."""


def front(search: ParallelSearch, residual: ResidualInstance, free: Instance) -> list[Solution]:
    """The front of the plans that deliver about as much as the team's best, which may split any site."""
    prize, found = float(search.archive.threshold.prize), search.front()
    if prize == 0:
        return found
    most_given_up = MOST_GIVEN_UP
    if residual.problem.has_queues and full_depots(
        residual.problem, evaluate(residual.problem, residual.itinerary(found[0]))
    ):
        free, most_given_up = _reach_more_sites(search, residual, free), MOST_GIVEN_UP / len(free.sites)
        prize, found = float(search.archive.threshold.prize), search.front()
    band = _band(search, residual, most_given_up)
    instance = with_splitting(free, residual, Splitting.ONE_STOP)
    search.restart(instance, found[:1])
    if search.archive.threshold.prize < prize * (1 - SAME):
        search.run(search.strategies(ServeMore), min(1.0, search.spent + 0.03), to_complete=True, shown=lambda: found)
    if search.archive.threshold.prize >= prize * (1 - SAME):
        found = search.front()
    else:
        instance = free
    search.restart(instance, found, band=band)
    search.run(search.strategies(ShortenWaits), 1.0)
    if search.archive.complete:
        return search.front()

    worker, prize = Worker(free, np.random.default_rng(0)), float(search.archive.threshold.prize)
    finished = [_finished(worker, free, solution, prize - band.width) for solution in search.front()]
    delivered = [solution.delivered(len(free.sites)) for solution in finished]
    complete = [(quantities == residual.wanted).all() for quantities in delivered]
    prizes = np.array(delivered) @ residual.priority
    enough = complete if any(complete) else prizes >= (prizes.max() - band.width) * (1 - SAME)
    return [solution for solution, kept in zip(finished, enough, strict=True) if kept]


def _reach_more_sites(search: ParallelSearch, residual: ResidualInstance, free: Instance) -> Instance:
    """The bays settle how much goes out, so the time that vehicles would queue is free to bring it to more sites.

    Each site gets a further prize for being served. All of these together are worth only a small gain.
    """
    for_a_site = MOST_GIVEN_UP * float(search.archive.threshold.prize) / len(free.sites)
    prize_a_unit = residual.priority + for_a_site / np.maximum(1.0, residual.wanted)
    favouring = with_wants(free, residual.wanted, residual.wanted_units, prize_a_unit)
    search.restart(favouring, search.front()[:1])
    search.run(search.strategies(ReachMore), max(REACH_UNTIL, search.spent), to_complete=True)
    return favouring


def _band(search: ParallelSearch, residual: ResidualInstance, most_given_up: float) -> Band:
    worker, prize = search.workers[0], float(search.archive.threshold.prize)
    need = sum(site.share_priority * site.demand for site in residual.problem.sites) * residual.scale
    width = min(SMALL_GAIN * need, most_given_up * prize)
    worker.repair(search.archive.solution(0), NO_SITES)
    routes = worker.state.routes
    return Band(
        width=width,
        full_prize=prize + width,
        wait_a_prize=WORTH_GIVING_UP * routes["wait"].sum() / prize,
        overtime_a_prize=WORTH_GIVING_UP * routes["overtime"].sum() / prize,
    )


def _finished(worker: Worker, instance: Instance, solution: Solution, least_prize: float) -> Solution:
    """Fill the vehicles at the stops that they make, add the stops that cost no overtime, and use idle vehicles."""
    order = worker.by_prize
    worker.repair(solution, order, new_stops=False)
    vehicles = instance.vehicles.copy()
    routes, reserve = worker.state.routes, instance.rules[0].reserve
    paid_until = np.maximum(vehicles["normal_end_min"], routes["end_min"] - routes["called_min"])
    if reserve:  # The limit is that of the slow day, which ends later by what the route has to spare.
        ways_home = [worker.state.legs[r][length] for r, length in enumerate(routes["length"])]
        slow_end = vehicles["max_end_min"] - [min(leg.slack_min, HORIZON_MIN) for leg in ways_home]
        paid_until = np.maximum(paid_until, slow_end + (paid_until - routes["end_min"] + routes["called_min"]) + 1e-6)
    vehicles["max_end_min"] = np.where(solution.idle, np.inf, paid_until).clip(max=vehicles["max_end_min"])
    worker.instance = instance._replace(vehicles=vehicles)
    worker.repair(worker.solution(), order)
    worker.instance = instance
    worker.repair(filled := worker.solution(), NO_SITES)
    if not worker.is_valid:
        return solution
    if filled.quantities.sum() == instance.sites["wanted"].sum():
        return filled
    worker.repair(filled.without(_errands(worker, filled, least_prize)), order, new_stops=False)
    return worker.solution() if worker.is_valid else filled


def _errands(worker: Worker, solution: Solution, least_prize: float) -> np.ndarray:
    """The entries of the stops that drive far for very little, as many as `least_prize` allows.

    A vehicle's only stop is never one: no vehicle stands idle while it could help.
    """
    instance, routes, sites = worker.instance, solution.routes, solution.sites
    vehicles, rules, minutes = instance.vehicles[routes], instance.rules[0], instance.minutes
    places = np.where(sites >= 0, instance.sites["place"][sites.clip(0)], vehicles["depot"])
    before = np.where(np.roll(sites, 1) == END, vehicles["origin"], np.roll(places, 1))
    after, ends_route = np.roll(places, -1), np.roll(sites, -1) == END
    profile = vehicles["profile"]
    onward = minutes[profile, places, after] - minutes[profile, before, after]
    onward[ends_route & (rules.shift_ends != ENDS_AT_DEPOT)] = 0.0
    detour_min = (minutes[profile, before, places] + onward) * vehicles["pace"] + rules.stop_min
    prizes = solution.quantities * instance.sites["prize_a_unit"][sites.clip(0)]

    shifts_min = (worker.state.routes["end_min"] - instance.vehicles["ready_min"])[~solution.idle]
    if not len(shifts_min):
        return np.zeros(0, int)
    slow = detour_min * prizes.sum() > ERRAND_SLOWNESS * prizes * shifts_min.sum()
    far = detour_min > ERRAND_SHARE_OF_SHIFT * shifts_min.mean()
    stops_of_route = np.bincount(routes, sites >= 0)[routes]
    errands = np.flatnonzero((sites >= 0) & slow & far & (stops_of_route > 1))
    errands = errands[np.unique(routes[errands], return_index=True)[1]]
    errands = errands[prizes[errands].argsort()]
    return errands[prizes[errands].cumsum() < prizes.sum() - least_prize]
