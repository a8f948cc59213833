"""The end of the front with the least overtime, on days of several trips."""

from dataclasses import replace

import numpy as np

from ccvrp_core import Budget, Settings, Site, SiteList, make_problem, solve
from ccvrp_core.search.strategies import ShortenWaits


def long_day(seed, **changes):
    random = np.random.default_rng(seed)
    sites = [
        Site(f"s{k}", *random.uniform(-20, 20, 2).tolist(), demand=float(random.integers(5, 60)), unload_min=5.0)
        for k in range(90)
    ]
    settings = Settings(vehicles=5, capacity=150, normal_min=300, max_min=900, speed_kmh=40, reload_min=20)
    return make_problem(SiteList([Site("D", 0, 0)], sites, False), replace(settings, **changes))


def test_an_episode_for_overtime_alone_reaches_what_pushing_on_the_front_does_not(monkeypatch):
    def least_overtime():
        fronts = (solve(long_day(seed), Budget(iterations=30_000, seed=seed, threads=2)) for seed in range(4))
        return np.array([front.plans[-1].overtime_min for front in fronts])

    with_it = least_overtime()
    monkeypatch.setattr(ShortenWaits, "_is_to_cut_overtime", lambda self: False)
    assert (with_it < least_overtime()).all()


def test_over_several_days_no_episode_ignores_the_waits(monkeypatch):
    made, cut = [], ShortenWaits._cut_overtime
    monkeypatch.setattr(ShortenWaits, "_cut_overtime", lambda self, spent: made.append(spent) or cut(self, spent))
    for days, episodes in ((2, 0), (1, 1)):
        front = solve(long_day(0, normal_min=100, days=days), Budget(iterations=8000, threads=2))
        assert front.plans[-1].overtime_min > 0 and len(made) == episodes
