"""The same roads as XML and as PBF. At the junction, the short way takes 1.9 min and the way round 11.6."""

import dataclasses
from collections import UserDict
from xml.etree import ElementTree

import numpy as np
import osmium
import pytest

from ccvrp_core import read_sites
from ccvrp_core.model.fleet import RoutingProfile
from ccvrp_core.model.frame import Frame
from ccvrp_core.travel.roads import extract, tags
from ccvrp_core.travel.roads.access import Driver
from ccvrp_core.travel.roads.joining import join
from ccvrp_core.travel.roads.osm_files import read_pbf, read_xml
from ccvrp_core.travel.roads.router import Router
from ccvrp_core.travel.roads.speeds import RoadSpeeds
from tests.support import ROOT
from tests.travel.networks import osm

CASES = ROOT / "tests" / "fixtures" / "roads"
JUNCTION = CASES / "junction"
SHORT, ROUND = pytest.approx(1.9, abs=0.05), pytest.approx(11.6, abs=0.05)


def as_pbf(source, folder):
    root, plain, target = ElementTree.parse(source).getroot(), folder / "kept.osm", folder / "kept.osm.pbf"
    root[:] = [thing for thing in root if thing.get("action") != "delete"]
    plain.write_bytes(ElementTree.tostring(root))
    format_ = "pbf" if root.find("node") is not None else "pbf,locations_on_ways=true"
    with osmium.SimpleWriter(osmium.io.File(str(target), format_)) as writer:
        osmium.apply(str(plain), writer)
    return target


def network_of_both(source, folder, frame):
    xml = join(read_xml(str(source), "osm", print), frame)
    pbf = join(read_pbf(str(as_pbf(source, folder)), frame, print), frame)
    np.testing.assert_equal(dataclasses.asdict(pbf), dataclasses.asdict(xml))
    return pbf


def written(folder, data):
    (folder / "own.osm").write_bytes(data)
    return folder / "own.osm"


def at_the_junction(file):
    router = Router(file, read_sites(JUNCTION / "sites.csv").site_list())
    return router.travel(RoadSpeeds(), profiles=[RoutingProfile(12, width_m=2.5)]).minutes[0, 1]


@pytest.mark.parametrize("file", sorted(CASES.rglob("*.osm")), ids=lambda file: file.stem)
def test_every_fixture_gives_one_network_in_both_formats(file, tmp_path):
    places = read_sites(file.with_name("sites.csv")).site_list().places
    frame = extract.clip_frame(Frame.around([place.point for place in places], True))
    assert len(network_of_both(file, tmp_path, frame).tail)


@pytest.mark.parametrize(
    ("name", "minutes"),
    [("collapsed_node", ROUND), ("narrow_node", ROUND), ("unknown_barrier", ROUND), ("on_red", SHORT)],
)
def test_the_way_that_is_taken_in_both_formats(name, minutes, tmp_path):
    file = JUNCTION / f"{name}.osm"
    assert [at_the_junction(file), at_the_junction(as_pbf(file, tmp_path))] == [minutes, minutes]


def test_every_tag_that_counts_alone_on_a_node_is_kept_in_both_formats(tmp_path):
    asked = set()

    class Spy(UserDict):
        def __contains__(self, key):
            asked.add(key)
            return key in self.data

        def get(self, key, default=None):
            return self.data[key] if key in self else default

    drivers = Driver(RoutingProfile(18, 3.8, 2.5)), Driver(RoutingProfile(3, 2.5, 2.1))
    for driver in drivers:
        tags.through_node(Spy(), driver, RoadSpeeds())
    singles = [
        {key: value}
        for key in sorted(key for key in asked if not key.endswith(":"))
        for value in ("2", "yes", "collapsed", "traffic_signals")
        if any(tags.through_node({key: value}, driver, RoadSpeeds()) != tags.Passage() for driver in drivers)
    ]
    nodes = {k: (k / 100, 0) for k in range(1, len(singles) + 3)}
    file = written(tmp_path, osm(nodes, [([*nodes], {})], node_tags=dict(enumerate(singles, start=2))))
    kept = network_of_both(file, tmp_path, Frame(9, -1, 11, 1, True)).tags
    assert {"damage": "collapsed"} in singles and {"maxgcweight:hgv": "2"} in singles and {"width": "2"} in singles
    assert [own for own in singles if own not in kept] == []


def test_the_width_of_a_crossing_is_not_that_of_the_road():
    assert not tags.is_of_note({"highway": "crossing", "width": "2"})


def test_a_long_road_whose_ends_and_middle_lie_far_off_is_kept(tmp_path):
    nodes = {k: (x, 0) for k, x in enumerate((-100, 0, 1, 100, 150, 200, 250), start=1)}
    file = written(tmp_path, osm(nodes, [([*nodes], {})]))
    assert len(network_of_both(file, tmp_path, Frame(9.9, -0.1, 10.1, 0.1, True)).points) == 4


def test_a_shore_with_tags_of_its_own_and_a_lake_with_no_type_are_kept(tmp_path):
    nodes = {1: (0, 0), 2: (3, 0), 3: (0, 1), 4: (1, 1), 5: (1, 2)}
    data = osm(nodes, [([1, 2], {}), ([3, 4, 5, 3], {"highway": "", "source": "survey"})])
    lake = b'<relation id="1"><member type="way" ref="2" role="outer"/><tag k="natural" v="water"/></relation></osm>'
    file = written(tmp_path, data.replace(b"</osm>", lake))
    assert network_of_both(file, tmp_path, Frame(9, -1, 11, 1, True)).water_is_lake.tolist() == [True]


def test_a_cache_that_lacks_some_nodes_is_not_used(tmp_path, monkeypatch):
    intact = (JUNCTION / "collapsed_node.osm").read_bytes().replace(b"collapsed", b"note")
    with monkeypatch.context() as earlier:
        earlier.setattr(extract, "_CACHE_VERSION", 2)
        build = extract._build
        earlier.setattr(extract, "_build", lambda _, *rest: build(written(tmp_path, intact), *rest))
        assert at_the_junction(JUNCTION / "collapsed_node.osm") == SHORT
    assert at_the_junction(JUNCTION / "collapsed_node.osm") == ROUND
