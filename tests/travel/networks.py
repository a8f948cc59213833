"""Small networks written by hand, at the equator, where a hundredth of a degree is BLOCK_KM either way."""

from xml.sax.saxutils import quoteattr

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


def _tags(tags):
    return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items() if v)


def osm(nodes, ways, place=lon_lat, node_tags=None, turns=()):
    """Ways are numbered from 1. A turn is its from way, its via node or list of ways, its to way, and its tags."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    lines += [
        '<node id="{}" lon="{}" lat="{}">{}</node>'.format(id_, *place(*at), _tags((node_tags or {}).get(id_, {})))
        for id_, at in sorted(nodes.items())
    ]
    for id_, (members, tags) in enumerate(ways, start=1):
        lines += [f'<way id="{id_}">', *(f'<nd ref="{member}"/>' for member in members)]
        lines += [_tags({"highway": "residential"} | tags), "</way>"]
    for id_, (first, via, last, tags) in enumerate(turns, start=1):
        members = [("way", way, "via") for way in via] if isinstance(via, list) else [("node", via, "via")]
        members = [("way", first, "from"), *members, ("way", last, "to")]
        lines += [f'<relation id="{id_}">', *('<member type="{}" ref="{}" role="{}"/>'.format(*m) for m in members)]
        lines += [_tags({"type": "restriction"} | tags), "</relation>"]
    return "\n".join([*lines, "</osm>"]).encode()


def site_csv(**places):
    """The first place is the depot."""
    rows = ["{},{},{},{}".format(id_, *lon_lat(*at), min(k, 1)) for k, (id_, at) in enumerate(places.items())]
    return "\n".join(["id,lon,lat,demand", *rows]).encode()
