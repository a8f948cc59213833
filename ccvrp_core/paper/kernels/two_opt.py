"""Section 3.6: 2-opt on each path, with the cost of a move in constant time."""

from ...jit import inlined, kernel
from ...jit.random import uniform
from .layout import FLOATING_2OPT, TRAVEL_2OPT, Case, Integers, Pack, Sums

_GAIN = 1e-7


@kernel
def improve(case: Case, pack: Pack, search: int) -> None:
    """Floating 2-opt draws ro1, and takes ro2 = 1 - ro1. Plain 2-opt looks at the wait alone, or the driving alone."""
    ro1 = uniform(pack.random) if search == FLOATING_2OPT else 1.0
    weights = (0.0, 0.0, 1.0) if search == TRAVEL_2OPT else (ro1, 1.0 - ro1, 0.0)
    starts = pack.paths.starts
    for k in range(len(starts) - 1):
        two_opt(case, pack.paths.nodes[starts[k] : starts[k + 1]], pack.sums, weights)


@inlined
def two_opt(case: Case, path: Integers, sums: Sums, weights: tuple[float, float, float]) -> None:
    """Reverse stretches while that lowers Equation 25's CF and leaves the operation time within TOPMax."""
    wait_weight, overtime_weight, travel_weight = weights
    improved = len(path) > 1
    if improved:
        add_along(case, path, sums)
    while improved:
        improved = False
        for i in range(len(path) - 1):
            for j in range(i + 1, len(path)):
                wait_change, operation, travel_change = reversal(case, path, sums, i, j)
                before = sums.arrival[len(path) - 1] + case.closing_min[path[-1]]
                overtime_change = max(0.0, operation - case.normal_min) - max(0.0, before - case.normal_min)
                change = wait_weight * wait_change + overtime_weight * case.overtime_rate * overtime_change
                if change + travel_weight * travel_change < -_GAIN * (1 + before) and operation <= case.max_min:
                    for k in range((j - i + 1) // 2):
                        path[i + k], path[j - k] = path[j - k], path[i + k]
                    add_along(case, path, sums)
                    improved = True


@inlined
def add_along(case: Case, path: Integers, sums: Sums) -> None:
    sums.arrival[0] = sums.arrival_total[0] = case.minutes[0, path[0]]
    sums.backward[0] = sums.backward_total[0] = 0.0
    for at in range(1, len(path)):
        before, node = path[at - 1], path[at]
        sums.arrival[at] = sums.arrival[at - 1] + case.unload_min[before] + case.minutes[before, node]
        sums.backward[at] = sums.backward[at - 1] + case.unload_min[node] + case.minutes[node, before]
        sums.arrival_total[at] = sums.arrival_total[at - 1] + sums.arrival[at]
        sums.backward_total[at] = sums.backward_total[at - 1] + sums.backward[at]


@inlined
def reversal(case: Case, path: Integers, sums: Sums, i: int, j: int) -> tuple[float, float, float]:
    """The change in wait, the new operation time and the change in driving, if positions i to j are reversed.

    The stretch's own waits come from the running sums. The nodes behind it, whose number is the paper's action
    coefficient AF, are all shifted by the same time.
    """
    last, before = len(path) - 1, path[i - 1] if i else 0
    leave = sums.arrival[i - 1] + case.unload_min[before] if i else 0.0
    # Position m of the stretch is now reached at base - backward[m].
    base = leave + case.minutes[before, path[j]] + sums.backward[j]
    new_waits = (j - i + 1) * base - (sums.backward_total[j] - sums.backward_total[i] + sums.backward[i])
    wait_change = new_waits - (sums.arrival_total[j] - sums.arrival_total[i] + sums.arrival[i])

    after, arrival = path[j + 1] if j < last else 0, base - sums.backward[i]
    shift = arrival + case.unload_min[path[i]] + case.minutes[path[i], after]
    shift -= sums.arrival[j] + case.unload_min[path[j]] + case.minutes[path[j], after]
    if j == last:
        return wait_change, arrival + case.closing_min[path[i]], shift
    return wait_change + (last - j) * shift, sums.arrival[last] + shift + case.closing_min[path[last]], shift
