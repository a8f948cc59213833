"""Who gets how much of a good whose stock is too small, and which goods make up a part of a site's need."""

import numpy as np

from ..search.kernels.layout import Reals

_HALVINGS = 60


def in_order(stock: float, wanted: Reals, order: np.ndarray) -> Reals:
    """Each gets all that it wants, while that lasts."""
    got = np.zeros(len(wanted))
    got[order] = np.diff(np.minimum(wanted[order].cumsum(), stock), prepend=0.0)
    return got


def evenly(stock: float, wanted: Reals, given: Reals, claim: Reals, people: Reals) -> Reals:
    """The highest level times each claim, rounded down and never nothing; then a unit each for the lowest shares.

    Where there is not even one unit for each, the sites with the most people get one.
    """
    least = ((wanted > 0) & (given == 0)).astype(float)
    if least.sum() >= stock:
        return in_order(stock, least, (-people).argsort(kind="stable"))
    claim = np.maximum(claim, 1e-9)
    low, high = 0.0, float(((wanted + given + 1) / claim)[wanted > 0].max())
    for _ in range(_HALVINGS):
        level = (low + high) / 2
        low, high = (
            (level, high) if (np.floor(level * claim) - given).clip(least, wanted).sum() <= stock else (low, level)
        )
    got = (np.floor(low * claim) - given).clip(least, wanted)
    return got + in_order(
        stock - got.sum(), (got < wanted).astype(float), ((got + given) / claim).argsort(kind="stable")
    )


def mix_weighing(target: Reals, least: Reals, most: Reals, given: Reals, needs: Reals, weight: Reals) -> Reals:
    """For each site, the fewest goods that weigh its `target`, each unit going to the good with the lowest share.

    All but `target` and `weight` have a row for each site and a column for each good.
    """

    def at(shares: Reals) -> Reals:
        return np.minimum(np.maximum(np.ceil(shares[:, None] * needs) - given, least), np.maximum(most, least))

    low, high = np.zeros(len(target)), np.ones(len(target))
    for _ in range(int(np.log2(needs.max() + 1)) + 8):
        middle = (low + high) / 2
        is_enough = at(middle) @ weight >= target
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    mix, upper = at(low), at(high)
    for i in weight.argsort():
        mix[:, i] = np.where(mix @ weight < target, upper[:, i], mix[:, i])
    return mix
