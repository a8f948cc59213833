import numpy as np
import pytest

from ccvrp_core.geo import coast
from ccvrp_core.model.frame import Frame, within
from tests.support import ROOT


@pytest.fixture(scope="module")
def shores():
    """Every stretch of the world's coast, from the file itself, as its two ends."""
    with np.load(ROOT / "ccvrp_core" / "geo" / "land.npz") as data:
        rings = np.split(data["steps"].cumsum(axis=1).T / 1000, data["sizes"].cumsum()[:-1])
    return np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])


def is_on_land(point, starts, ends):
    """A line due north from land crosses the coast an odd number of times. A ring's longitudes may run past 180°."""
    crossings = 0
    for east in point[0] + np.array([-360, 0, 360]):
        met = (starts[:, 0] > east) != (ends[:, 0] > east)
        (x0, y0), (x1, y1) = starts[met].T, ends[met].T
        crossings += np.count_nonzero(y0 + (east - x0) * (y1 - y0) / (x1 - x0) > point[1])
    return crossings % 2 == 1


def assert_same_land(shores, west, south, size):
    points = np.random.default_rng(1).uniform(0, size, (40, 2)) + np.array([west, south])
    rings = coast.land_in(Frame(west, south, west + size, south + size, geographic=True))
    assert within(rings, points).tolist() == [is_on_land(point, *shores) for point in points]


@pytest.mark.parametrize(
    ("west", "south", "size"),
    [(-74, 17.5, 2), (34, 35, 4), (84, 27, 1), (-40, 30, 3), (178, -18, 3.5), (-183, 64, 6), (49, 38, 5), (10, 54, 3)],
    ids=["Haiti", "Türkiye", "inland", "at sea", "east of 180°", "west of 180°", "the Caspian", "Denmark"],
)
def test_the_land_that_is_cut_out_for_a_frame_is_that_of_the_whole_world(shores, west, south, size):
    assert_same_land(shores, west, south, size)


def test_a_coast_that_leaves_a_small_frame_keeps_its_direction(shores):
    for east, north in np.random.default_rng(2).choice(shores[0], 12):
        assert_same_land(shores, (east + 180) % 360 - 180.01, north - 0.01, 0.02)


def test_a_ring_inside_another_is_a_hole_and_one_that_crosses_itself_has_two_halves():
    square, bow = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]), np.array([[-4, -4], [4, 4], [4, -4], [-4, 4]])
    points = np.array([[0.5, 0], [3, 0], [-3, 0], [0, 3], [9, 0]])
    assert within([5 * square, square], points).tolist() == [False, True, True, True, False]
    assert within([bow, square[:2]], points).tolist() == [True, True, True, False, False]


def test_the_way_to_the_shore_is_that_to_its_nearest_stretch(shores):
    points, frame = np.array([[-72.3, 18.55], [-72.7, 18.6], [-73.3, 19.3]]), Frame(-74, 18, -72, 20, geographic=True)
    starts, ends = (side[np.abs(shores[0] - (-73, 19)).max(axis=1) < 2] for side in shores)
    shore = np.linspace(starts, ends, 200).reshape(-1, 2)
    at_sea = [np.hypot(*((shore - point) * (111.195 * frame.stretch, 111.195)).T).min() for point in points[1:]]
    assert coast.km_offshore(points, frame) == pytest.approx([0, *at_sea], abs=0.01) and min(at_sea) > 5
