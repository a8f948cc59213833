"""Today's trucks and their stops as tables, and a ledger's entries in words."""

from collections import Counter

from ..language import figure, joined, msg, plural
from ..operation.entries import Entry, Kind
from ..operation.record import Operation
from ..operation.stops_made import Call, Progress, State
from . import text
from .report import goods_in_words
from .tables import TextTable

_RECORDED = State.DELIVERED, State.SHORT, State.FAILED


def calls_by_route(progress: Progress) -> dict[int, list[Call]]:
    """The calls of each route that has any, by the route's index."""
    routes: dict[int, list[Call]] = {}
    for call in progress.calls:
        routes.setdefault(call.at[0], []).append(call)
    return routes


def next_to_record(calls: list[Call]) -> Call:
    """The first open call after the last that was recorded."""
    last = max((call.at[1] for call in calls if call.state in _RECORDED), default=-1)
    open_ = [call for call in calls if call.is_open]
    return next((call for call in open_ if call.at[1] > last), open_[0] if open_ else calls[-1])


def tally(progress: Progress) -> str:
    states = Counter(call.state for call in progress.calls)
    return plural(
        "Of {count} stop: {delivered:,} delivered, {short:,} short, {failed:,} failed, and {assumed:,} only assumed "
        "from the schedule.",
        "Of {count} stops: {delivered:,} delivered, {short:,} short, {failed:,} failed, and {assumed:,} only assumed "
        "from the schedule.",
        len(progress.calls),
        delivered=states[State.DELIVERED],
        short=states[State.SHORT],
        failed=len(progress.failures),
        assumed=states[State.ASSUMED],
    )


def call_in_words(progress: Progress, call: Call) -> str:
    site = progress.problem.place(call.stop.site)
    when = text.moment(progress.problem, call.stop.start_min, call.route.day)
    return joined(": ", [str(call.at[1] + 1), joined(", ", [site.label, when])])


def truck_table(progress: Progress) -> TextTable:
    problem, rows, numbers = progress.problem, [], []
    for calls in calls_by_route(progress).values():
        route, states = calls[0].route, Counter(call.state for call in calls)
        done = msg("none", meaning="no next stop")
        if calls[-1].state == State.ASSUMED:
            done = msg("none, by the schedule", meaning="no next stop")
        ahead = next((call_in_words(progress, call) for call in calls if call.state == State.AHEAD), done)
        if route.number in progress.broken or problem.shift_of(route).broken:
            ahead = msg("out of service")
        recorded = text.part_of(figure(sum(states[state] for state in _RECORDED)), figure(len(calls)))
        rows.append([text.route_label(problem, route), ahead, recorded, figure(states[State.ASSUMED])])
        numbers.append(route.number)
    headers: list[str] = [
        msg("Vehicle"),
        msg("Next stop"),
        msg("Recorded", meaning="column: stops"),
        msg("Assumed", meaning="column: stops"),
    ]
    return TextTable(headers, rows, [2, 3], numbers=numbers)


def call_table(progress: Progress, calls: list[Call]) -> TextTable:
    problem = progress.problem

    def state(call: Call) -> str:
        if call.state == State.SHORT:
            return msg("short: only {goods} arrived", goods=goods_in_words(problem.site_list, call.goods))
        return joined(": ", [call.state.value, call.why_failed])

    rows = [
        [call_in_words(progress, call), goods_in_words(problem.site_list, call.stop.goods), state(call)]
        for call in calls
    ]
    headers = [msg("Stop"), msg("Planned", meaning="column: goods"), msg("State", meaning="column: how a stop went")]
    return TextTable(headers, rows, [])


def entry_in_words(operation: Operation, entry: Entry, count: int) -> str:
    """`count` is the number of entries in its batch."""
    site_list = operation.every_site
    names = {place.id: place.label for place in site_list.places if place.id in (entry.site, entry.depot)}
    site, goods = names.get(entry.site, entry.site), entry.goods and goods_in_words(site_list, entry.goods)
    if entry.kind == Kind.CLOSING:
        return msg("{day} was closed.", day=entry.date)
    if entry.kind == Kind.RECEIPT:
        return msg("{depot} received {goods}.", depot=names.get(entry.depot, entry.depot), goods=goods)
    if entry.kind == Kind.BREAKDOWN:
        return msg("Vehicle {number} went out of service.", number=entry.vehicle)
    if entry.kind == Kind.DELAY:
        return msg("Vehicle {number} is behind, and has not reached {site}.", number=entry.vehicle, site=site)
    if entry.kind == Kind.FAILED:
        why = entry.why_failed or msg("no reason given")
        return msg(
            "Vehicle {number} could not deliver to {site}: {reason}.", number=entry.vehicle, site=site, reason=why
        )
    if not entry.vehicle:
        return plural("{count} delivery was read from a file.", "{count} deliveries were read from a file.", count)
    return msg("Vehicle {number} delivered {goods} to {site}.", number=entry.vehicle, goods=goods, site=site)
