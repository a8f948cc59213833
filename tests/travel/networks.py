"""Small networks written by hand, at the equator, where a hundredth of a degree is BLOCK_KM either way."""

BLOCK_KM = 1.11195

#  4 ------- 5 ------- 6        8 --- 9 --- 10   (an island)
#  |                   |
#  1 -- 2 (bridge) 7 - 3
#       |
#      11   (a dead end)
NODES = {
    1: (0, 0), 2: (1, 0), 7: (2, 0), 3: (3, 0), 4: (0, 2), 5: (1.5, 2), 6: (3, 2), 11: (1, -2),
    8: (5, 2), 9: (6, 2), 10: (7, 2),
}  # fmt: skip
ORIGIN = 10.0


def lon_lat(x, y):
    return ORIGIN + x / 100, y / 100


def town(**bridge_tags):
    ways = [([1, 2], {}), ([2, 7], {"bridge": "yes", **bridge_tags}), ([7, 3], {}), ([1, 4, 5, 6, 3], {})]
    return osm(NODES, [*ways, ([2, 11], {}), ([8, 9, 10], {})])


def osm(nodes, ways, place=lon_lat):
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    lines += ['<node id="{}" lon="{}" lat="{}"/>'.format(id_, *place(*at)) for id_, at in sorted(nodes.items())]
    for id_, (members, tags) in enumerate(ways, start=1):
        lines += [f'<way id="{id_}">', *(f'<nd ref="{member}"/>' for member in members)]
        lines += [*(f'<tag k="{k}" v="{v}"/>' for k, v in ({"highway": "residential"} | tags).items()), "</way>"]
    return "\n".join([*lines, "</osm>"]).encode()


def site_csv(**places):
    """The first place is the depot."""
    rows = ["{},{},{},{}".format(id_, *lon_lat(*at), min(k, 1)) for k, (id_, at) in enumerate(places.items())]
    return "\n".join(["id,lon,lat,demand", *rows]).encode()
