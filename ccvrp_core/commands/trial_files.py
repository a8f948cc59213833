"""Three made-up sites in each file format, for `ccvrp check`. Each writer gets a folder that it may use."""

import functools
import io
import json
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

NAMES, DEMANDS = ["Çamlıca", "Léogâne", "东村"], [5, 7, 3]
POINTS = [(-72.31, 18.51), (-72.28, 18.53), (-72.27, 18.49)]
_SITES = [(name, demand, x, y) for name, demand, (x, y) in zip(NAMES, DEMANDS, POINTS, strict=True)]
_ROWS = [("name", "demand", "lon", "lat"), *_SITES]


def _zipped(files: Mapping[str, bytes | str]) -> bytes:
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def _csv(_: Path, encoding: str = "utf-8") -> bytes:
    return "\n".join(",".join(map(str, row)) for row in _ROWS).encode(encoding)


def _mgrs(_: Path) -> bytes:
    import mgrs

    rows = (f"{name},{demand},{mgrs.MGRS().toMGRS(y, x)}" for name, demand, x, y in _SITES)
    return "\n".join(["name,demand,MGRS", *rows]).encode()


def _xlsx(_: Path) -> bytes:
    import xlsxwriter

    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for k, row in enumerate(_ROWS):
            sheet.write_row(k, 0, row)
    return out.getvalue()


def _ods(_: Path) -> bytes:
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in _ROWS)
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"' for prefix in ("office", "table", "text")
    )
    body = f'<office:body><office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet>'
    content = f"<office:document-content {spaces}>{body}</office:body></office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return _zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def _geojson(_: Path) -> bytes:
    features = [
        {"properties": {"name": name, "demand": demand}, "geometry": {"type": "Point", "coordinates": [x, y]}}
        for name, demand, x, y in _SITES
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _kml(_: Path) -> bytes:
    mark = (
        '<Placemark><name>{}</name><ExtendedData><Data name="demand"><value>{}</value></Data></ExtendedData>'
        "<Point><coordinates>{},{}</coordinates></Point></Placemark>"
    )
    return f"<kml><Document>{''.join(mark.format(*site) for site in _SITES)}</Document></kml>".encode()


def _gpx(_: Path) -> bytes:
    point = '<wpt lon="{2}" lat="{3}"><name>{0}</name><extensions><demand>{1}</demand></extensions></wpt>'
    return f'<gpx version="1.1">{"".join(point.format(*site) for site in _SITES)}</gpx>'.encode()


def _layer(ending: str, scratch: Path) -> bytes:
    """Write the sites in UTM, so that reading them needs the coordinate systems' database too."""
    import pyogrio
    import pyproj
    import shapely

    to_utm = pyproj.Transformer.from_crs(4326, 32618, always_xy=True)
    shapes = shapely.to_wkb(shapely.points([to_utm.transform(*point) for point in POINTS]))
    (folder := scratch / ending).mkdir()
    columns = [np.array(NAMES, dtype=object), np.array(DEMANDS)]
    pyogrio.raw.write(
        folder / f"sites.{ending}",
        shapes,
        columns,
        ["name", "demand"],
        geometry_type="Point",
        crs="EPSG:32618",
        encoding="UTF-8",
    )
    return _zipped({path.name: path.read_bytes() for path in folder.iterdir()})


WRITERS: dict[str, Callable[[Path], bytes]] = {
    "CSV": _csv,
    "CSV in UTF-16": functools.partial(_csv, encoding="utf-16"),
    "MGRS references": _mgrs,
    "Excel": _xlsx,
    "OpenDocument": _ods,
    "GeoJSON": _geojson,
    "KML": _kml,
    "GPX": _gpx,
    "a shapefile": functools.partial(_layer, "shp"),
    "GeoPackage": functools.partial(_layer, "gpkg"),
}
