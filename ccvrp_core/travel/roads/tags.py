"""What OpenStreetMap's ways, nodes and turn restrictions mean for one kind of vehicle."""

import itertools
import math
import operator
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...model.road_notes import Note, NoteKind
from . import measures
from .access import (
    ALLOWED,
    BARRED,
    LIMIT_KEYS,
    SIZES,
    Driver,
    Tags,
    has_height_limit,
    is_exempt,
    is_for_emergencies,
    limits,
    permission,
)
from .speeds import CLASS_KMH, FERRY, FERRY_WAIT_MIN, FORD_S, GATE_S, SIGNAL_S, VERY_ROUGH, RoadSpeeds

FORWARD, BACKWARD = "forward", "backward"
"""The direction in which a way is drawn on the map, and the opposite one."""
CROSSING_KMH = "crossing_kmh"
"""The reader adds this tag to a ferry, from its length and its duration."""

_CLASSES = {name: name for name in CLASS_KMH}
_CLASSES |= {f"{name}_link": name for name in ("motorway", "trunk", "primary", "secondary", "tertiary")}
_CLASSES |= {"road": "unclassified", "living_street": "service"}
_ONLY_BY_LEAVE = {"pedestrian", "footway", "path", "cycleway", "bridleway", "busway", "bus_guideway"}
_MOTOR_KEYS = "hgv", "goods", "motorcar", "motor_vehicle", "vehicle"
_GRAVEL = (
    "unpaved compacted gravel fine_gravel pebblestone cobblestone unhewn_cobblestone rock stone shells "  # untranslated
    "grass_paver"
)
_EARTH = "dirt earth ground grass mud sand clay laterite murram soil dirt/sand salt snow ice woodchips"  # untranslated
_SURFACES = {
    "surface": dict.fromkeys(_GRAVEL.split(), "gravel") | dict.fromkeys(_EARTH.split(), "earth"),
    "tracktype": {"grade2": "gravel", "grade3": "earth", "grade4": "rough", "grade5": "rough"},
    "smoothness": {"bad": "gravel", "very_bad": "rough", "horrible": VERY_ROUGH, "very_horrible": VERY_ROUGH},
}
_GONE = {"collapsed", "destroyed", "impassable", "washed_out", "razed", "demolished"}
_GONE_BY_KEY = dict.fromkeys(("bridge", "tunnel", "status", "condition", "smoothness", "damage"), _GONE)
_GONE_BY_KEY |= {key: {"yes"} for key in ("impassable", "collapsed", "destroyed")}
_WITH_OWN_WIDTH = "highway", "railway", "waterway", "crossing", "tunnel", "man_made"
"""On such a node, `width` measures a crossing or a culvert, and not the road."""
ROAD_KEYS = {"highway", "route"}
NODE_KEYS = {"barrier", "highway", "ford", "width", *LIMIT_KEYS, *_GONE_BY_KEY}
"""A way or a node with none of these keys does not bear on driving."""
_HARMLESS = {
    "entrance", "opening", "gap", "cattle_grid", "cattle_guard", "toll_booth", "toll_gantry", "kerb", "curb", "bump",
    "hump", "speed_bump",
}  # fmt: skip
_GATES = {"checkpoint", "border_control", "sally_port", "sliding_beam", "boom", "coupure"}
_NARROW_GATES = {"kissing_gate", "wicket_gate", "lych_gate", "lychgate", "foot_gate", "pedestrian_gate"}
_OVERHEAD = {"height_restrictor", "height_restriction", "height_bar", "arch"}
_LOW_M = 2.0
"""A height bar is there to keep lorries out. Where its height is not mapped, it is taken to clear this much."""
_TURN_RULE = re.compile(r"(no|only)_(\w*turns?|(turn_)?(left|right)|straight(_on|_ahead)?|entry|exit)")
_AT_RED = re.compile(r"\W*((on|at)[ _])?red([ _](light|signal))?\W*")
_OF_A_SIZE = re.compile(rf"({'|'.join(SIZES)}) *([<>]=?) *([^;]+)")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MATTERS = re.compile(
    r"(access|vehicle|motor_vehicle|motorcar|goods|hgv|oneway|max[a-z]+|restriction)(:.*)?|highway|route|junction|"
    r"emergency|surface|tracktype|smoothness|width|bridge|tunnel|ford|4wd_only|impassable|status|condition|damage|"
    r"collapsed|destroyed|barrier|bollard|locked|foot|bicycle|interval|except|type"
)


class Passage(NamedTuple):
    """`obstacle` says what keeps the vehicle out, if anything does; `notes` are what its driver must know of.

    A way is `public` if the vehicle has the right to be there, and so a site beside it is on that road.
    """

    obstacle: Note | None = None
    notes: tuple[Note, ...] = ()
    kmh: float = math.inf
    delay_s: float = 0.0
    """The seconds lost at a node, on entering a ford, or on boarding a ferry."""
    public: bool = True


def that_matter(tags: Tags) -> dict[str, str]:
    return {key: value for key, value in tags.items() if _MATTERS.fullmatch(key)}


def is_road(tags: Tags) -> bool:
    """Whether any kind of vehicle might use the way."""
    if tags.get("route") == "ferry" or tags.get("highway") in _CLASSES:
        return tags.get("area") != "yes"
    by_leave = any(tags.get(key) in ALLOWED for key in _MOTOR_KEYS) or is_for_emergencies(tags)
    return tags.get("highway") in _ONLY_BY_LEAVE and by_leave and tags.get("area") != "yes"


def is_of_note(node: Tags) -> bool:
    is_narrow = "width" in node and not any(key in node for key in _WITH_OWN_WIDTH)
    is_in_the_way = is_narrow or "barrier" in node or not LIMIT_KEYS.isdisjoint(node)
    return is_in_the_way or _is_ford(node) or _is_gone(node) or node.get("highway") == "traffic_signals"


def is_ferry(tags: Tags) -> bool:
    return tags.get("route") == "ferry" and tags.get("highway") not in _CLASSES


def rank(tags: Tags) -> int:
    """Return 0 for a motorway, and more for each lesser class of road."""
    return list(CLASS_KMH).index(_CLASSES.get(tags.get("highway", ""), "service"))


def is_roadside(tags: Tags) -> bool:
    """Whether a site could lie beside the way: not in a tunnel, on a motorway or on the water."""
    return rank(tags) > 0 and tags.get("tunnel") != "yes" and not is_ferry(tags)


def level(tags: Tags) -> int:
    """Return 1 for a bridge, -1 for a tunnel, and 0 for a road on the ground."""
    return (tags.get("bridge", "no") != "no") - (tags.get("tunnel", "no") != "no")


def flow(tags: Tags) -> int:
    """Return 1 for a road that is one-way as it is drawn, -1 for one that is one-way against that, and else 0."""
    return _is_against_the_flow(tags, BACKWARD, Driver()) - _is_against_the_flow(tags, FORWARD, Driver())


def is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def along_way(tags: Tags, direction: str, driver: Driver, speeds: RoadSpeeds) -> Passage:
    if not _may_use(tags, direction, driver):
        return Passage(Note(NoteKind.BAN), public=False)
    if _is_against_the_flow(tags, direction, driver):
        return Passage(Note(NoteKind.ONE_WAY), public=False)
    notes, obstacle = limits(tags, driver, direction)
    if _is_gone(tags):
        obstacle = Note(NoteKind.IMPASSABLE_ROAD)
    elif tags.get("4wd_only") == "yes" and not driver.profile.four_wheel_drive:
        obstacle = Note(NoteKind.FOUR_WHEEL_DRIVE_ONLY)
    is_by_exemption = driver.emergency and not _may_use(tags, direction, driver._replace(emergency=False))
    if is_ferry(tags):
        wait_min = (measures.minutes(tags.get("interval", "")) or 2 * FERRY_WAIT_MIN) / 2
        notes.append(Note(NoteKind.FERRY, wait_min))
        if is_by_exemption:
            notes.append(Note(NoteKind.RESTRICTED_FERRY))
        return Passage(obstacle, tuple(notes), float(tags.get(CROSSING_KMH) or speeds.of(FERRY)), 60 * wait_min)

    surfaces = {"paved", *(names[tags[key]] for key, names in _SURFACES.items() if tags.get(key) in names)}
    if VERY_ROUGH in surfaces:
        notes.append(Note(NoteKind.VERY_ROUGH))
    if _is_ford(tags):
        notes.append(Note(NoteKind.FORD))
    if tags.get("4wd_only") == "recommended" and not driver.profile.four_wheel_drive:
        notes.append(Note(NoteKind.FOUR_WHEEL_DRIVE_ADVISED))
    if is_by_exemption:
        notes.append(Note(NoteKind.RESTRICTED_ROAD))
    keys = (f"maxspeed{mode}{way}" for mode in ("", f":{driver.modes[0]}") for way in ("", f":{direction}"))
    signed = {key: measures.kmh(tags[key]) for key in keys if key in tags}
    limit = min((kmh for key, kmh in signed.items() if f"{key}:{direction}" not in signed), default=math.inf)
    return Passage(
        obstacle,
        tuple(notes),
        min(limit, *map(speeds.of, (list(CLASS_KMH)[rank(tags)], *surfaces))),
        FORD_S if _is_ford(tags) else 0.0,
    )


def through_node(tags: Tags, driver: Driver, speeds: RoadSpeeds) -> Passage:
    notes, obstacle = limits(tags, driver)
    delay_s = SIGNAL_S * speeds.junctions if tags.get("highway") == "traffic_signals" else 0.0
    if _is_ford(tags):
        notes.append(Note(NoteKind.FORD))
        delay_s += FORD_S
    if _is_gone(tags):
        obstacle = Note(NoteKind.IMPASSABLE_SPOT)
    for kind in _barrier_kinds(tags):
        barrier = _through_barrier(kind, tags, driver)
        obstacle, delay_s = barrier.obstacle or obstacle, delay_s + barrier.delay_s
        notes += barrier.notes
    return Passage(obstacle, tuple(notes), delay_s=delay_s)


def _barrier_kinds(tags: Tags) -> list[str]:
    kinds = ("_".join(re.findall(r"[^\W_]+", part)) or "yes" for part in _values(tags.get("barrier", "")))
    return [kind for kind in kinds if kind not in ("no", "none")]


def _values(text: str) -> list[str]:
    """Split a tag's value at the semicolons that are not in brackets."""
    return [value for part in re.split(r";(?![^()]*\))", text.casefold()) if (value := part.strip())]


def _through_barrier(kind: str, tags: Tags, driver: Driver) -> Passage:
    """A kind of barrier that is not known to be harmless, or to open, counts as solid."""
    allowed, name = permission(tags, driver), kind.replace("_", " ")[:30]
    opens_for_us = is_exempt(tags, driver) and is_for_emergencies(tags)
    is_let_through, is_locked = allowed or opens_for_us, tags.get("locked") == "yes"
    is_gate = kind in _GATES or (kind.endswith(("gate", "gates", "_checkpoint")) and kind not in _NARROW_GATES)
    may_open = is_gate or tags.get("bollard") == "rising"
    # A right of way gives no key. Only the emergency services can be expected to have one.
    if is_locked and not opens_for_us:
        return Passage(Note(NoteKind.LOCKED_BARRIER, name))
    if not (is_let_through or may_open or kind in _HARMLESS or kind in _OVERHEAD):
        return Passage(Note(NoteKind.BARRIER, name))
    if allowed is False and not is_exempt(tags, driver):
        return Passage(Note(NoteKind.CLOSED_BARRIER, name))
    if is_locked:
        return Passage(notes=(Note(NoteKind.EMERGENCY_KEY),), delay_s=GATE_S)
    if kind in _OVERHEAD and not has_height_limit(tags, driver):
        is_tall = driver.profile.height_m > _LOW_M if driver.profile.height_m else driver.is_heavy
        too_low = Note(NoteKind.LOW_CLEARANCE)
        return Passage(too_low) if is_tall and not is_let_through else Passage(notes=(too_low,))
    if kind in _HARMLESS or kind in _OVERHEAD:
        return Passage()
    return Passage(notes=(Note(NoteKind.BARRIER, name),), delay_s=GATE_S)


def turn_rule(tags: Tags) -> str:
    """Return a restriction's rule, such as no_left_turn. One that holds only at some hours is taken to hold always."""
    return next((rule for rule, _, _ in _turn_rules(tags)), "")


def turn_rule_binds(tags: Tags, driver: Driver) -> bool:
    """Whether the vehicle must obey `turn_rule`. An `only` rule and a `no` rule never stand for each other."""
    sense = turn_rule(tags).partition("_")[0]
    is_excepted = driver.emergency or not set(driver.modes).isdisjoint(_values(tags.get("except", "")))
    is_freed = tags.get(f"restriction:{driver.modes[0]}") in ("no", "none")
    return not (is_excepted or is_freed) and any(
        rule.startswith(sense) and mode in ("", "motorcar", *driver.modes) and _may_hold(condition, driver)
        for rule, mode, condition in _turn_rules(tags)
    )


def _turn_rules(tags: Tags) -> Iterator[tuple[str, str, str]]:
    """Yield each turn rule with its mode of transport and its condition. Having to wait at a red light is no ban."""
    of_the_type = tags.get("type", "").removesuffix(":conditional").partition("restriction:")[2]
    for ending, mode in itertools.product(("", ":conditional"), ("", *_MOTOR_KEYS)):
        for value in _values(tags.get(f"restriction:{mode}".rstrip(":") + ending, "")):
            words, _, condition = value.partition("@")
            rule = "_".join(re.findall("[a-z]+", words)).replace("uturn", "u_turn")
            if _TURN_RULE.fullmatch(rule) and not _AT_RED.fullmatch(condition):
                yield rule, mode or of_the_type, condition


def _may_hold(condition: str, driver: Driver) -> bool:
    """A rule's condition is taken to hold unless it asks for a size that the vehicle is known not to have."""
    for part in condition.split(" and "):
        if found := _OF_A_SIZE.fullmatch(part.strip("() ")):
            field, read = SIZES[found[1]]
            size, bound = getattr(driver.profile, field), read(found[3])
            if size and math.isfinite(bound) and not _COMPARISONS[found[2]](size, bound):
                return False
    return True


def _may_board(tags: Tags, direction: str, driver: Driver) -> bool:
    """A `no` for vehicles tells what the boat cannot carry, so it holds in an emergency too. A `private` does not."""
    if is_exempt(tags, driver):
        lifted = {key: "yes" for key in _MOTOR_KEYS if tags.get(key) in BARRED - {"no"}}
        tags = {**tags, **lifted, **({"access": ""} if is_for_emergencies(tags) else {})}
    allowed = permission(tags, driver, direction)
    return not any(tags.get(key) in ALLOWED for key in ("foot", "bicycle")) if allowed is None else allowed


def _may_use(tags: Tags, direction: str, driver: Driver) -> bool:
    if is_ferry(tags):
        return _may_board(tags, direction, driver)
    allowed = permission(tags, driver, direction)
    by_leave = bool(allowed) and any(tags.get(mode) in ALLOWED for mode in driver.modes)
    if tags.get("highway") in _ONLY_BY_LEAVE:
        return by_leave or (driver.emergency and is_for_emergencies(tags))
    # A ban in one direction makes a one-way road, which binds emergency vehicles too.
    return allowed is not False or (is_exempt(tags, driver) and permission(tags, driver) is False)


def _is_against_the_flow(tags: Tags, direction: str, driver: Driver) -> bool:
    implied = tags.get("highway") == "motorway" or is_roundabout(tags)
    keys = [f"oneway:{mode}" for mode in (*(("emergency",) if driver.emergency else ()), *driver.modes)]
    oneway = next((tags[key] for key in (*keys, "oneway") if key in tags), "yes" if implied else "no")
    # A reversible road's direction depends on the hour.
    return oneway in (("-1", "reverse", "reversible") if direction == FORWARD else ("yes", "true", "1", "reversible"))


def _is_ford(tags: Tags) -> bool:
    return tags.get("ford", "no") != "no" or tags.get("highway") == "ford"


def _is_gone(tags: Tags) -> bool:
    return any(tags.get(key) in values for key, values in _GONE_BY_KEY.items())
