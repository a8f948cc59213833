"""What each tag means, for each kind of vehicle."""

import math

import pytest

from ccvrp_core.model.fleet import RoutingProfile
from ccvrp_core.travel.roads import measures
from ccvrp_core.travel.roads.access import Driver
from ccvrp_core.travel.roads.speeds import RoadSpeeds
from ccvrp_core.travel.roads.tags import (
    Passage,
    along_way,
    is_road,
    that_matter,
    through_node,
    turn_rule,
    turn_rule_binds,
)

DRIVERS = {
    "?": Driver(),
    "L": Driver(RoutingProfile(18, 3.8, 2.5)),
    "P": Driver(RoutingProfile(3, 1.9, 1.9, four_wheel_drive=True)),
    "E": Driver(RoutingProfile(18, 3.8, 2.5), emergency=True),
}
"""Of unknown size, a lorry, a pickup, and the lorry as an emergency vehicle."""


def tags_of(text):
    return dict(pair.split("=", 1) for pair in text.split(", ") if pair)


def way(text, driver="?", direction="forward"):
    tags = {"highway": "secondary"} | tags_of(text)
    return along_way(that_matter(tags), direction, DRIVERS[driver], RoadSpeeds()) if is_road(tags) else None


def node(text, driver):
    return through_node(that_matter(tags_of(text)), DRIVERS[driver], RoadSpeeds())


def who_passes(passage):
    return "".join(name for name in DRIVERS if (found := passage(name)) and not found.obstacle)


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("", "?LPE", "?LPE"),
        ("oneway=-1", "", "?LPE"),
        ("junction=roundabout", "?LPE", ""),
        ("highway=motorway", "?LPE", ""),
        ("highway=motorway, oneway=no", "?LPE", "?LPE"),
        ("oneway=reversible", "", ""),
        ("oneway=yes, oneway:emergency=no", "?LPE", "E"),
        ("oneway:hgv=yes", "?LPE", "P"),
        ("motor_vehicle:forward=no", "", "?LPE"),
        ("hgv:backward=no", "?LPE", "P"),
        ("maxweight:backward=5", "?LPE", "?P"),
    ],
)
def test_directions(tags, forward, backward):
    assert who_passes(lambda name: way(tags, name)) == forward
    assert who_passes(lambda name: way(tags, name, "backward")) == backward


@pytest.mark.parametrize(
    ("tags", "passing"),
    [
        ("access=no, motor_vehicle=delivery", "?LPE"),
        ("access=destination", "?LPE"),
        ("access=private", "E"),
        ("access=emergency", "E"),
        ("access=no, emergency=no", ""),
        ("access=yes, hgv=no", "PE"),
        ("motorcar=no", "E"),
        ("access=no, motorcar=yes", "PE"),
        ("motor_vehicle=agricultural;forestry", "E"),
        ("highway=footway", ""),
        ("highway=footway, access=yes", ""),
        ("highway=footway, emergency=yes", "E"),
        ("highway=pedestrian, hgv=delivery", "?LE"),
        ("highway=construction", ""),
        ("maxweight=7.5", "?P"),
        ("maxweight=18", "?LPE"),
        ("maxweight:hgv=12", "?P"),
        ("maxweightrating:hgv=12", "?PE"),
        ("maxweight=7.5, maxweight:conditional=none @ delivery", "?LPE"),
        ("maxweight=7.5, maxweight:conditional=none @ delivery, bridge=yes", "?P"),
        ("maxheight=default", "?LPE"),
        ("maxheight=4, maxheight:physical=3.5", "?P"),
        ("maxwidth=2", "?P"),
        ("width=2.2", "?P"),
        ("4wd_only=yes", "P"),
        ("smoothness=impassable", ""),
        ("status=impassable", ""),
        ("bridge=destroyed", ""),
        ("highway=, route=ferry", "?LPE"),
        ("highway=, route=ferry, foot=yes", ""),
        ("highway=, route=ferry, motorcar=yes, hgv=no", "P"),
        ("highway=, route=ferry, motor_vehicle=no, emergency=yes", ""),
        ("highway=, route=ferry, foot=yes, emergency=yes", ""),
        ("highway=, route=ferry, access=private", ""),
        ("highway=, route=ferry, access=emergency", "E"),
        ("highway=, route=ferry, access=no, emergency=yes", "E"),
        ("highway=, route=ferry, motor_vehicle=private", "E"),
        ("highway=, route=ferry, motor_vehicle=private, hgv=no", ""),
        ("highway=, route=ferry, motor_vehicle=private, emergency=no", ""),
        ("highway=, route=ferry, motor_vehicle=permit, maxweight=10", ""),
    ],
)
def test_who_may_use_a_way(tags, passing):
    assert who_passes(lambda name: way(tags, name)) == passing


@pytest.mark.parametrize(
    ("tags", "passing"),
    [
        ("barrier=bollard", ""),
        ("barrier=bollard, bollard=rising", "?LPE"),
        ("barrier=bollard, motor_vehicle=yes", "?LPE"),
        ("barrier=bollard, emergency=yes", "E"),
        ("barrier=debris", ""),
        ("barrier=gate", "?LPE"),
        ("barrier=lift_gate, access=private", "E"),
        ("barrier=gate, locked=yes, access=yes", ""),
        ("barrier=gate, locked=yes, motor_vehicle=yes", ""),
        ("barrier=gate, locked=yes, emergency=yes", "E"),
        ("barrier=gate, locked=yes, access=emergency", "E"),
        ("barrier=gate, locked=yes, emergency=yes, maxheight=3", ""),
        ("barrier=cattle_grid", "?LPE"),
        ("barrier=height_restrictor, maxheight=2.1", "?P"),
        *((f"barrier={kind}", "") for kind in ("yes", "bar", "city_wall", "cable_barrier", "landslide", "?")),
        *((f"barrier={kind}", "") for kind in ("kissing_gate", "Bollard", "gate;block", "kerb; bar")),
        ("barrier=bar, hgv=yes", "?LE"),
        ("barrier=height_restrictor", "P"),
        ("barrier=height_restrictor, maxheight=default", "P"),
        ("barrier=height_restrictor, maxheight:physical=4", "?LPE"),
        ("barrier=height_restrictor, hgv=yes", "?LPE"),
        ("barrier=toll_booth, access=private", "E"),
    ],
)
def test_who_may_pass_a_node(tags, passing):
    assert who_passes(lambda name: node(tags, name)) == passing


@pytest.mark.parametrize(
    ("tags", "notes", "delay_s"),
    [
        *((f"barrier={kind}", (), 0) for kind in ("no", "none", "cattle_grid", "Toll booth", "kerb", "entrance")),
        ("barrier=Gate", ("a gate",), 30),
        ("barrier=kerb;gate", ("a gate",), 30),
        ("barrier=bump_gate", ("a barrier (bump gate)",), 30),
        ("barrier=sally_port", ("a barrier (sally port)",), 30),
        ("barrier=yes, access=yes", ("a barrier",), 30),
        ("barrier=height_restrictor", ("a low clearance that is not measured",), 0),
        ("barrier=height_restrictor, maxheight=2.1", (), 0),
    ],
)
def test_what_a_pickup_is_told_at_a_barrier(tags, notes, delay_s):
    assert node(tags, "P") == Passage(notes=notes, delay_s=delay_s)


def test_an_emergency_vehicle_is_told_of_a_lock_and_of_a_closed_ferry():
    (lock,) = node("barrier=gate, locked=yes, emergency=yes", "E").notes
    _, ferry = way("highway=, route=ferry, motor_vehicle=private", "E").notes
    assert lock == "a locked barrier, which needs the emergency services’ key"
    assert ferry == "a ferry that is closed to other traffic"


@pytest.mark.parametrize(
    ("tags", "bound"),
    [
        ("restriction=no_left_turn", "?LP"),
        ("restriction=no_left_turn, except=psv;hgv", "P"),
        ("restriction:hgv=no_left_turn", "?L"),
        ("restriction:conditional=no_left_turn @ (07:00-09:00)", "?LP"),
        ("restriction:bicycle=no_left_turn", ""),
        *((f"restriction={rule}", "?LP") for rule in ("no_entry", "no_exit", "no_turn", "only_u_turn", "no_u-turn")),
        *((f"restriction={rule}", "") for rule in ("no_right_turn_on_red", "no_turn_on_red", "only_left_turn_on_red")),
        *((f"restriction={rule}", "") for rule in ("no_parking", "no_overtaking", "only_buses", "give_way")),
        ("restriction=no_right_turn_on_red;no_u_turn", "?LP"),
        ("restriction=no_right_turn_on_red, restriction:hgv=no_right_turn", "?L"),
        ("restriction=no_left_turn, restriction:hgv=none", "P"),
        ("restriction:hgv=no_left_turn, restriction:goods=only_left_turn", "?L"),
        ("type=restriction:bicycle, restriction=no_left_turn", ""),
        ("type=restriction:hgv, restriction=no_left_turn", "?L"),
        ("restriction:conditional=no_right_turn_on_red @ (07:00-09:00)", ""),
        ("restriction:conditional=no_right_turn @ (red light)", ""),
        ("restriction:conditional=none @ (Sa; Su); no_left_turn @ (Mo-Fr)", "?LP"),
        ("restriction=no_left_turn, restriction:conditional=none @ (Sa; Su)", "?LP"),
        ("restriction:conditional=no_left_turn @ (weight>7.5)", "?L"),
        ("restriction:conditional=no_left_turn @ (07:00-09:00 AND weight > 20 t)", "?"),
        ("restriction:conditional=no_left_turn @ (height>=3.8)", "?L"),
        ("restriction:conditional=no_left_turn @ (length>12)", "?LP"),
    ],
)
def test_whom_a_turn_restriction_binds(tags, bound):
    own = that_matter(tags_of(tags))
    assert "".join(name for name, driver in DRIVERS.items() if turn_rule(own) and turn_rule_binds(own, driver)) == bound


@pytest.mark.parametrize(
    ("tags", "lorry", "pickup"),
    [
        ("maxspeed=20 mph", 32.19, 32.19),
        ("maxspeed=40, maxspeed:hgv=10", 10, 40),
        ("maxspeed=20, maxspeed:forward=30, maxspeed:backward=5", 30, 30),
        ("surface=murram", 20, 20),
        ("surface=asphalt, smoothness=very_bad", 12, 12),
        ("tracktype=grade5", 12, 12),
    ],
)
def test_speeds(tags, lorry, pickup):
    assert (way(tags, "L").kmh, way(tags, "P").kmh) == pytest.approx((lorry, pickup), abs=0.01)


@pytest.mark.parametrize(
    ("read", "texts", "value"),
    [
        (
            measures.tonnes,
            ["3.5", "3,5", "3.5 t", "3.5t", "3500 kg", "3,500 kg", "7716 lbs", "3.858 st", "7.5;3.5"],
            3.5,
        ),
        (measures.metres, ["3.81", "3,81 m", "381 cm", "12'6\"", "12 ft 6 in", "12.5 ft", "12′6″"], 3.81),
        (measures.metres, ["none", "default", "", "0", "tall"], math.inf),
        (measures.minutes, ["90", "1:30", "01:30:00", "PT1H30M"], 90),
    ],
)
def test_the_units_that_mappers_use(read, texts, value):
    assert [read(text) for text in texts] == pytest.approx([value] * len(texts), abs=1e-3)
