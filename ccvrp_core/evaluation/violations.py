"""The limits that routes pass, in words. Part of the evaluator."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..language import joined, msg
from ..model.cargo import added, unit_name, volume_m3
from ..model.plan import Route, Stop, Violation
from ..model.problem import ROUNDING, Problem, exceeds
from ..model.sites import DAY_MIN
from .driving import drive_all
from .figures import site_items, site_quantities
from .stock import accounts, spare_on_board


def violations(problem: Problem, routes: Sequence[Route]) -> Iterator[Violation]:
    slowed = drive_all(problem, [route.visits for route in routes], 1 + problem.reserve) if problem.reserve else routes
    for route, slow in zip(routes, slowed, strict=True):
        yield from route_violations(problem, route, slow)
    yield from map(Violation, _beyond_needs(problem, routes))
    for id_, account in accounts(problem, routes).items() if problem.has_stock else ():
        for name, held, left in zip(_names(problem), account.held, account.left, strict=True):
            if left < -ROUNDING * held:
                yield Violation(
                    msg(
                        "{depot} gives {amount:.10g} {unit} but holds {held:.10g}.",
                        depot=problem.place(id_).label,
                        amount=held - left,
                        unit=name,
                        held=held,
                    )
                )


def route_violations(problem: Problem, route: Route, slow: Route) -> list[Violation]:
    """`slow` is the same route with its drives longer by the reserve."""
    if not route.visits:
        return []
    late = list(overruns(problem, route))
    found = [*_of_loads(problem, route), *late, *_of_access(problem, route)]
    if not late and slow is not route and any(overruns(problem, slow)):
        found.append(
            msg(
                "{vehicle} misses a limit of time if drives take {percent:g}% longer, which is the reserve.",
                vehicle=_who(problem, route),
                percent=problem.settings.reserve_percent,
            )
        )
    return [Violation(sentence, problem.shift_index(route)) for sentence in found]


def _who(problem: Problem, route: Route) -> str:
    return problem.shift_label(problem.shift_index(route))


def _names(problem: Problem) -> list[str]:
    return [msg("units of {item}", item=item.name) for item in problem.items] or [unit_name(problem.site_list.unit)]


def _of_loads(problem: Problem, route: Route) -> Iterator[str]:
    """Only the part of a route that is still to be driven counts."""
    vehicle, unit, items = problem.shift_of(route), unit_name(problem.site_list.unit), problem.items
    if vehicle.broken:
        yield msg("{vehicle} is out of service.", vehicle=_who(problem, route))
    if problem.settings.reload_min is None and any(visit.reload_first for visit in route.visits):
        yield msg("{vehicle} reloads, but reloads are not allowed.", vehicle=_who(problem, route))
    for visit in route.visits:
        if exceeds(visit.quantity, problem.whole_packs(visit.quantity)):
            yield msg(
                "{vehicle} hands over {amount:g} {unit} at {site}, which is no whole packs.",
                vehicle=_who(problem, route),
                amount=visit.quantity,
                unit=unit,
                site=problem.place(visit.site).label,
            )

    trips: dict[int, list[Stop]] = defaultdict(list)
    for stop in route.stops[route.delivered_count :]:
        trips[stop.trip].append(stop)
    first_trip = vehicle.underway.trip if vehicle.underway else 1
    for trip, stops in trips.items():
        load, limit = (
            sum(stop.quantity for stop in stops),
            vehicle.first_load if trip == first_trip else vehicle.capacity,
        )
        if exceeds(load, limit):
            yield msg(
                "{vehicle} carries {amount:g} {unit} on trip {trip}, above its {limit:g}.",
                vehicle=_who(problem, route),
                amount=load,
                unit=unit,
                trip=trip,
                limit=limit,
            )
        if items and exceeds(
            volume := volume_m3(items, added((s.items for s in stops), len(items))), vehicle.volume_m3
        ):
            yield msg(
                "{vehicle} carries {m3:g} m³ on trip {trip}, above its volume of {limit:g}.",
                vehicle=_who(problem, route),
                m3=volume,
                trip=trip,
                limit=vehicle.volume_m3,
            )
    for name, spare in zip(_names(problem), spare_on_board(problem, vehicle, route), strict=True):
        if items and spare < 0:
            yield msg(
                "{vehicle} hands over {amount:.10g} {unit} more on trip {trip} than it has on board.",
                vehicle=_who(problem, route),
                amount=-spare,
                unit=name,
                trip=first_trip,
            )


def overruns(problem: Problem, route: Route) -> Iterator[str]:
    """The limits of time that a route with stops ahead passes."""
    vehicle, ahead = problem.shift_of(route), route.stops[route.delivered_count :]
    if math.isinf(route.end_min):
        target = next((stop.site for stop in ahead if math.isinf(stop.arrival_min)), vehicle.depot)
        yield _no_road(problem, route, target)
        return
    if exceeds(route.operation_min, vehicle.max_min):
        yield msg(
            "{vehicle} works {minutes:.1f} min, above its maximum shift of {limit:g} min.",
            vehicle=_who(problem, route),
            minutes=route.operation_min,
            limit=vehicle.max_min,
        )
    back_by_min = problem.back_by_min(problem.shift_index(route))
    if route.back_min is None and math.isfinite(back_by_min):
        yield _no_road(problem, route, vehicle.depot)
    elif route.back_min is not None and exceeds(route.back_min, back_by_min):
        yield msg(
            "{vehicle} is home {minutes:.1f} min after the time to be back by.",
            vehicle=_who(problem, route),
            minutes=route.back_min - back_by_min,
        )
    for stop in ahead:
        site = problem.place(stop.site)
        if exceeds(stop.start_min, site.deadline_min):
            yield msg(
                "{vehicle} reaches {site} {minutes:.1f} min after its deadline.",
                vehicle=_who(problem, route),
                site=site.label,
                minutes=stop.start_min - site.deadline_min,
            )
        closes = site.closes_min + DAY_MIN * (route.day - 1 + math.isfinite(site.reopens_min))
        if exceeds(stop.start_min, closes):
            yield msg(
                "{vehicle} reaches {site} {minutes:.1f} min after it closes.",
                vehicle=_who(problem, route),
                site=site.label,
                minutes=stop.start_min - closes,
            )


def _no_road(problem: Problem, route: Route, target: str) -> str:
    return msg("{vehicle} has no road to {place}.", vehicle=_who(problem, route), place=problem.place(target).label)


def _of_access(problem: Problem, route: Route) -> Iterator[str]:
    for site in (problem.place(visit.site) for visit in route.visits):
        if not problem.shift_of(route).may_enter(site):
            yield msg(
                "{vehicle} may not enter {site}, which takes only: {kinds}.",
                vehicle=_who(problem, route),
                site=site.label,
                kinds=joined(", ", site.only_vehicles),
            )


def _beyond_needs(problem: Problem, routes: Sequence[Route]) -> Iterator[str]:
    got = site_items(routes) if problem.items else {id_: (q,) for id_, q in site_quantities(routes).items()}
    names = _names(problem)
    for site in problem.sites:
        for name, gets, needs in zip(names, got.get(site.id, ()), site.needs or (site.demand,), strict=False):
            if exceeds(gets, needs):
                yield msg(
                    "{site} gets {amount:g} {unit} but needs {need:g}.",
                    site=site.label,
                    amount=gets,
                    unit=name,
                    need=needs,
                )
