"""On paper, no name and no vehicle's label lies over a site."""

import random
from xml.etree import ElementTree

import pytest
from fontTools.ttLib import TTFont

from ccvrp_core.export.fonts import font_folders
from ccvrp_core.export.svg_map import scene_maps
from ccvrp_core.model.travel import Backdrop, Label, RoadMap
from ccvrp_core.present.colours import ACCENT, PLACE
from ccvrp_core.present.scene import Drive, Mark, Scene


@pytest.fixture(scope="module")
def ems():
    """Gives the width of some words by the font that prints them."""
    font = TTFont(next(font_folders()[0].rglob("NotoSans[[]*.ttf")))
    return lambda words: sum(font["hmtx"][font.getBestCmap()[ord(c)]][0] for c in words) / font["head"].unitsPerEm


@pytest.mark.parametrize("kind", ["site", "share", "stop"])
def test_no_words_lie_over_a_dot(kind, ems):
    rng = random.Random(1)
    points = [(rng.uniform(0, 100), rng.uniform(0, 70)) for _ in range(200)]
    names = ("Anse", "Croix-des-Bouquets", "MAMMADOU WOMBA", "Шымкент")
    towns = [Label(point, f"{rng.choice(names)} {k}", "town") for k, point in enumerate(points)]
    roads = RoadMap(lambda _: {}, lambda _: Backdrop(labels=towns), lambda point: point, (), "")
    drives = [Drive((points[k - 1], point), ACCENT, False, f"V{k // 10}", "") for k, point in enumerate(points)]
    scene = Scene(False, [Mark(kind, point, ACCENT, "") for point in points], drives, roads)

    drawing = ElementTree.fromstring(scene_maps(scene, 510, 360)[0])
    dots = [[float(dot.get(name)) for name in ("cx", "cy", "r")] for dot in drawing.findall("{*}circle")]
    words = [own for own in drawing.findall("{*}text") if own.get("fill") == PLACE or own.text.startswith("V")]
    assert len(dots) == 200 and sum(own.get("fill") == PLACE for own in words) > 15 and len(words) > 35
    for own in words:
        x, baseline, size = (float(own.get(name)) for name in ("x", "y", "font-size"))
        half = size * ems(own.text) / 2
        for dot_x, dot_y, radius in dots:
            is_level = baseline - 0.76 * size - radius < dot_y < baseline + 0.24 * size + radius
            assert not (is_level and abs(dot_x - x) < half + radius), own.text
