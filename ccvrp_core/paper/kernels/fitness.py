"""Section 3.5: the two penalised fitness values."""

from ...jit import inlined, kernel
from .layout import PENALTY, Case, Paths


@inlined
def overload(case: Case, paths: Paths) -> float:
    total = 0.0
    for k in range(len(paths.starts) - 1):
        load = 0.0
        for at in range(paths.starts[k], paths.starts[k + 1]):
            load += case.demand[paths.nodes[at]]
        total += max(0.0, load - case.capacity)
    return total


@kernel
def fitness(case: Case, paths: Paths, travel_only: bool) -> tuple[float, float, bool]:
    """Equations 23 and 24, and whether they are free of penalties.

    With `travel_only` both values are CVRP-OT's one objective: the driving time of the closed loops, plus penalties.
    """
    wait = overtime = excess = travel = 0.0
    for k in range(len(paths.starts) - 1):
        here, arrival = 0, 0.0
        for at in range(paths.starts[k], paths.starts[k + 1]):
            node = paths.nodes[at]
            travel += case.minutes[here, node]
            arrival += case.unload_min[here] + case.minutes[here, node]
            wait += arrival
            here = node
        if here:
            travel += case.minutes[here, 0]
            operation = arrival + case.closing_min[here]
            overtime += max(0.0, operation - case.normal_min)
            excess += max(0.0, operation - case.max_min)
    too_heavy = overload(case, paths)
    valid, penalties = too_heavy == 0 and excess == 0, PENALTY * (excess + too_heavy)
    if travel_only:
        return travel + penalties, travel + penalties, valid
    return wait + PENALTY * too_heavy, case.overtime_rate * overtime + penalties, valid
