"""The most that a tiny problem can deliver, and its even levels, by an integer program with free quantities.

Written from the model's definition; it shares nothing with the engine or the evaluator. Quantities are whole numbers.
Each vehicle has a few trips, of which the last ends the shift. A trip takes one order of sites, or none.
"""

import itertools
import math
from collections import defaultdict

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

LONG_MIN = 5000


def most_delivered(problem):
    """No plan has a greater sum of priority times quantity. Unless time runs out, the best is within 0.05% of it."""
    program, got = _deliveries(problem)
    return program.upper_bound({q: site.priority for site in problem.sites for q in got[site.id]})


def may_reach_level(problem, level):
    """False if no plan gives every site min(1, level × priority) of its demand, rounded down, and never nothing."""
    program, got = _deliveries(problem)
    for site in problem.sites:
        share = max(1, math.floor(min(1, level * site.priority) * site.demand))
        program.at_least(dict.fromkeys(got[site.id], 1), share)
        program.at_most(dict.fromkeys(got[site.id], 1), share)
    return program.upper_bound({}) is not None


def _deliveries(problem):
    program, got, settings = _Program(), defaultdict(list), problem.settings
    for vehicle in problem.vehicles:
        began, used = {}, []
        nearest = min(_drive(problem, vehicle, vehicle.depot, site.id) for site in problem.sites)
        reloads = 0 if settings.reload_min is None else int(vehicle.max_min // (settings.reload_min + 2 * nearest))
        for trip in range(reloads + 1):
            quantities = {site: program.variable(min(site.demand, vehicle.capacity)) for site in problem.sites}
            program.at_most(dict.fromkeys(quantities.values(), 1), vehicle.capacity)
            orders = {order: program.variable(1) for order in _orders(problem, vehicle, last=trip == reloads)}
            program.at_most(dict.fromkeys(orders.values(), 1), 1)
            for site, quantity in quantities.items():
                got[site.id].append(quantity)
                visits = [chosen for order, chosen in orders.items() if site in order]
                program.at_least({quantity: 1} | dict.fromkeys(visits, -1), 0)
                program.at_most({quantity: 1} | dict.fromkeys(visits, -min(site.demand, vehicle.capacity)), 0)
            if used:  # Unused trips come first.
                program.at_most(dict.fromkeys(used, 1) | dict.fromkeys(orders.values(), -1), 0)
            used = list(orders.values())
            _keep_deadlines(program, problem, vehicle, began, orders, quantities)
            began = began | _duration(program, problem, vehicle, orders, quantities, last=trip == reloads)
        program.at_most(began, vehicle.max_min)
    for site in problem.sites:
        program.at_most(dict.fromkeys(got[site.id], 1), site.demand)
    return program, got


def _drive(problem, vehicle, *ids):
    rows = [problem.index[id_] for id_ in ids]
    return sum(problem.travel.minutes[a, b] for a, b in itertools.pairwise(rows)) / vehicle.speed_factor


def _fixed_min(problem, vehicle, order, last):
    """A trip's minutes apart from unloading."""
    settings = problem.settings
    home = [vehicle.depot] if not last or settings.shift_ends == "depot" else []
    stops = len(order) - (last and settings.shift_ends == "arrival")
    driving = _drive(problem, vehicle, vehicle.depot, *(site.id for site in order), *home)
    return driving + stops * settings.stop_min + (0 if last else settings.reload_min)


def _orders(problem, vehicle, last):
    """Without deadlines, only the quickest order of a set of sites matters, or the quickest to each last site."""
    timed = any(math.isfinite(site.deadline_min) for site in problem.sites)
    by_last_site = last and problem.settings.shift_ends == "arrival"
    best = {}
    for size in range(1, len(problem.sites) + 1):
        for order in itertools.permutations(problem.sites, size):
            minutes = _fixed_min(problem, vehicle, order, last)
            key = order if timed else (frozenset(order), by_last_site and order[-1])
            if minutes <= vehicle.max_min and minutes < best.get(key, (math.inf,))[0]:
                best[key] = minutes, order
    return [order for _, order in best.values()]


def _duration(program, problem, vehicle, orders, quantities, last):
    terms = {chosen: _fixed_min(problem, vehicle, order, last) for order, chosen in orders.items()}
    for site, quantity in quantities.items():
        if last and problem.settings.shift_ends == "arrival":  # The last site's unloading is no work.
            counted = program.variable(site.demand, whole=False)
            ends_here = {chosen: site.demand for order, chosen in orders.items() if order[-1] == site}
            program.at_least({counted: 1, quantity: -1} | ends_here, 0)
            quantity = counted
        terms[quantity] = site.unload_min / site.demand
    return terms


def _keep_deadlines(program, problem, vehicle, began, orders, quantities):
    for order, chosen in orders.items():
        for k, site in enumerate(order):
            if math.isfinite(site.deadline_min):
                fixed = _drive(problem, vehicle, vehicle.depot, *(other.id for other in order[: k + 1]))
                fixed += vehicle.start_min + k * problem.settings.stop_min
                unloading = {quantities[other]: other.unload_min / other.demand for other in order[:k]}
                program.at_most(began | unloading | {chosen: LONG_MIN}, site.deadline_min - fixed + LONG_MIN)


class _Program:
    def __init__(self):
        self.highest, self.whole, self.rows = [], [], []

    def variable(self, highest, whole=True):
        self.highest.append(highest)
        self.whole.append(whole)
        return len(self.whole) - 1

    def at_most(self, terms, limit):
        self.rows.append((terms, limit))

    def at_least(self, terms, limit):
        self.at_most({variable: -factor for variable, factor in terms.items()}, -limit)

    def upper_bound(self, gains):
        """None if there is no solution."""
        matrix = np.zeros((len(self.rows) + 1, len(self.whole)))
        for row, terms in zip(matrix, [gains, *(terms for terms, _ in self.rows)], strict=True):
            row[list(terms)] = list(terms.values())
        limits = LinearConstraint(matrix[1:], -np.inf, [limit for _, limit in self.rows])
        options = {"mip_rel_gap": 5e-4, "time_limit": 30}
        bounds = Bounds(0, self.highest)
        result = milp(-matrix[0], constraints=limits, integrality=self.whole, bounds=bounds, options=options)
        assert result.status in (0, 1, 2), result.message
        if result.status == 2:
            return None
        return math.inf if result.mip_dual_bound is None else -result.mip_dual_bound
