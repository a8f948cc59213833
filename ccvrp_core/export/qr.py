"""A place as a QR code. It holds a geo: address (RFC 5870), which a phone hands to its map with no network."""

import itertools

import segno

from ..model.sites import Point


def geo_address(point: Point) -> str:
    """A point as a geo: address. It is repeated as a query, since some maps set a pin only for that."""
    position = f"{point[1]:.5f},{(point[0] + 180) % 360 - 180:.5f}"
    return f"geo:{position}?q={position}"


def qr_svg(point: Point) -> str:
    """The QR code without its quiet zone, which the layout leaves."""
    rows = segno.make_qr(geo_address(point), error="L").matrix
    path = []
    for y, row in enumerate(rows):
        x = 0
        for is_dark, run in itertools.groupby(row):
            length = len(list(run))
            if is_dark:
                path.append(f"M{x} {y}h{length}v1h-{length}z")
            x += length
    box = f"0 0 {len(rows)} {len(rows)}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}"><path d="{"".join(path)}"/></svg>'
