"""One known list in random combinations of forms gives the same sites or a question, and never other sites."""

import random

import mgrs
import pyproj
import pytest

from ccvrp_core import ReadOptions, read_sites
from tests.intake import writers

NAMES, PEOPLE, PRIORITIES = ["Añil", "Birch", "Çam", "Dale"], [1200, 3500, 800, 15_000], [3, 1, 2, 1]
TOWNS = [(-77.03, -12.05), (36.92, 37.58), (-104.89, 21.51), (106.82, -6.21)]


def sixtieths(degrees):
    minutes, seconds = divmod(round(abs(degrees) * 3600, 2), 60)
    return int(minutes // 60), int(minutes % 60), round(seconds, 2)


def plus_code(x, y):
    north, east = int((y + 90) * 8000), int((x + 180) * 8000)
    code = "".join("23456789CFGHJMPQRVWX"[n // 20**k % 20] for k in range(4, -1, -1) for n in (north, east))
    return f"{code[:8]}+{code[8:]}"


def position_forms(x, y):
    """Each form is the cells by header, and the options that a user would give with it."""
    ns, ew, zone = "S" if y < 0 else "N", "W" if x < 0 else "E", int((x + 180) // 6) + 1
    south, west = {"S": "South", "N": "North"}[ns], {"W": "West", "E": "East"}[ew]
    system = (32700 if y < 0 else 32600) + zone
    east, north = (round(v) for v in pyproj.Transformer.from_crs(4326, system, always_xy=True).transform(x, y))
    parts = [f"{axis}_{part}" for axis in ("lat", "lon") for part in ("deg", "min", "sec", "hem")]
    plain = [
        {"Longitude": x, "Latitude": y},
        {"緯度": y, "経度": x},
        {"Lintang": y, "Bujur": x},
        {"lat": y, "lon": x % 360},
        {f"Latitude ({ns})": abs(y), f"Longitude ({ew})": abs(x)},
        {f"lat_{south.lower()}": abs(y), f"lon_{west.lower()}": abs(x)},
        {f"Latitude °{ns}": abs(y), f"Longitude °{ew}": abs(x)},
        {"lat": abs(y), "N/S": ns, "lon": abs(x), "E/W": ew},
        {"lat": "{}°{}'{}\"".format(*sixtieths(y)) + ns, "lon": "{}°{}'{}\"".format(*sixtieths(x)) + ew},
        dict(zip(parts, [*sixtieths(y), ns, *sixtieths(x), ew], strict=True)),
        {"Coordinates (lon, lat)": f"{x}, {y}"},
        {"GPS": f"{y} {x} 310.0 4.5"},
        {"WKT": f"POINT ({x} {y})"},
        {"MGRS": mgrs.MGRS().toMGRS(y, x)},
        {"Where": plus_code(x, y)},
        {"Map link": f"https://www.google.com/maps?q={y},{x}"},
        {"UTM zone": f"{zone} {south}", "Easting": east, "Northing": north},
        {f"X (EPSG:{system})": east, f"Y (EPSG:{system})": north},
    ]
    return [(cells, {}) for cells in plain] + [({"X": east, "Y": north}, {"crs": f"EPSG:{system}"})]


def people_forms(people):
    return [
        {"people": people},
        {"Pessoas": people},
        {"Population (thousands)": people / 1000},
        {"Population x1000": people / 1000},
        {"Population ('000)": people / 1000},
        {"Population (female)": people // 2, "Population": people},
        {"People killed": 3, "Total people": people},
        {"Households": people // 5, "Individuals": people},
        {"Population (households)": people // 5},
        {"People under 5": people // 10},
    ]


def priority_forms(weight):
    return [
        {"priority": weight},
        {"Prioridade": weight},
        {"Priority (1 = highest)": 4 - weight},
        {"Priority": ["low", "medium", "high"][weight - 1]},
    ]


def write(rng, points):
    position, people, priority = rng.randrange(19), rng.randrange(10), rng.randrange(4)
    layer = rng.choice([writers.geojson, writers.kml, writers.kmz, writers.geopackage, *[None] * 12])
    name = rng.choice(["name", "Nome", "Назва", "Site name"])
    entries = [
        {name: NAMES[k]}
        | ({} if layer else position_forms(*points[k])[position][0])
        | people_forms(PEOPLE[k])[people]
        | priority_forms(PRIORITIES[k])[priority]
        for k in range(4)
    ]
    rows = [list(entries[0]), *(list(entry.values()) for entry in entries)]
    if layer:
        return layer(rows, points), {}, rows
    titled = [["Shelters, second week"], [], *rows] if rng.random() < 0.3 else rows
    commas = [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in titled]
    data = rng.choice(
        [
            lambda: writers.delimited(titled),
            lambda: writers.delimited(commas, ";", "utf-8-sig"),
            lambda: writers.delimited(titled, "\t", "utf-16"),
            lambda: writers.xlsx(titled),
            lambda: writers.ods(titled),
            lambda: writers.json_records(rows),
            lambda: writers.odk_zip(rows),
        ]
    )()
    return data, position_forms(*points[0])[position][1], rows


def test_the_same_sites_or_a_question():
    rng, read_straight = random.Random(13), 0
    for _ in range(400):
        x, y = rng.choice(TOWNS)
        points = [(round(x + rng.uniform(0, 0.05), 5), round(y + rng.uniform(0, 0.05), 5)) for _ in NAMES]
        data, options, rows = write(rng, points)
        reading = read_sites(data, ReadOptions(depot=f"{y},{x}", demand_per_person=1, **options))
        if reading.errors:
            assert all(error.choices or error.topic == "households" for error in reading.errors), (rows, reading.errors)
            continue
        read_straight += 1
        expected = list(zip(NAMES, PEOPLE, PRIORITIES, strict=True))
        assert [(site.name, site.demand, site.priority) for site in reading.sites] == expected, rows
        for site, point in zip(reading.sites, points, strict=True):
            assert site.point == pytest.approx(point, abs=2e-4), rows
    assert read_straight > 200
