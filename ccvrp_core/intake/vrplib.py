"""Reading VRPLIB files: one distance unit takes a minute, and nothing takes time to unload."""

import math
import re
from dataclasses import dataclass

from ..model.errors import InputError
from ..model.sites import Site, SiteList


@dataclass(frozen=True)
class VrpFile:
    """`rounded` says that distances are whole numbers (EUC_2D). The file may not give the number of `vehicles`."""

    site_list: SiteList
    capacity: float
    vehicles: int | None
    rounded: bool
    ignored: tuple[str, ...]
    """The file's limits that have no place in the cumulative problem."""

    @property
    def enough_vehicles(self) -> int:
        """For a file that names no fleet: one that holds the demand with 5% to spare."""
        return math.ceil(1.05 * sum(site.demand for site in self.site_list.sites) / (self.capacity or 1))


def read_vrplib(text: str) -> VrpFile:
    header, sections = _split(text)
    kind = header.get("EDGE_WEIGHT_TYPE", "EUC_2D")
    if kind not in ("EUC_2D", "EXACT_2D"):
        raise InputError(f"EDGE_WEIGHT_TYPE is {kind}. Only EUC_2D and EXACT_2D files are read.")
    points = _by_node(sections, "NODE_COORD_SECTION", 2)
    demands = _by_node(sections, "DEMAND_SECTION", 1)
    if "DIMENSION" in header and _header_number(header, "DIMENSION") != len(points):
        raise InputError(f"DIMENSION is {header['DIMENSION']} but {len(points)} nodes are listed. Is the file whole?")
    if odd := sorted(points.keys() ^ demands.keys()):
        raise InputError(f"Node {odd[0]} must stand in both NODE_COORD_SECTION and DEMAND_SECTION. Add its line.")
    depots = [word for _, words in sections.get("DEPOT_SECTION", []) for word in words if word != "-1"]
    if len(depots) != 1 or depots[0] not in points:
        raise InputError("DEPOT_SECTION must name exactly one of the nodes. Mend it, or check that the file is whole.")

    depot = Site(depots[0], *points.pop(depots[0])[:2])  # type: ignore[arg-type]
    sites = tuple(Site(node, x, y, demands[node][0]) for node, (x, y) in points.items())
    in_name = re.search(r"-k(\d{1,6})\b", header.get("NAME", ""))
    vehicles = int(_header_number(header, "VEHICLES")) if "VEHICLES" in header else in_name and int(in_name[1])
    ignored = tuple(key for key in (*header, *sections) if re.match("DISTANCE|SERVICE_TIME|TIME_WINDOW|BACKHAUL", key))
    site_list, capacity = SiteList((depot,), sites, False), _header_number(header, "CAPACITY")
    return VrpFile(site_list, capacity, vehicles, kind == "EUC_2D", ignored)


Sections = dict[str, list[tuple[int, list[str]]]]


def _split(text: str) -> tuple[dict[str, str], Sections]:
    header: dict[str, str] = {}
    sections: Sections = {}
    section = None
    for number, line in enumerate(text.splitlines(), start=1):
        key, colon, value = (part.strip() for part in line.partition(":"))
        if key.upper() == "EOF":
            break
        if key.upper().endswith("_SECTION"):
            section = sections.setdefault(key.upper(), [])
        elif colon:
            header[key.upper()] = value
        elif key and section is not None:
            section.append((number, line.split()))
    return header, sections


def _by_node(sections: Sections, name: str, count: int) -> dict[str, list[float]]:
    if not sections.get(name):
        raise InputError(f"The file has no {name}. Add it, or check that this is a VRPLIB file.")
    nodes: dict[str, list[float]] = {}
    for number, (node, *words) in sections[name]:
        if len(words) != count or node in nodes:
            raise InputError(f"Line {number}: {name} needs a new node number and {count} value(s). Mend the line.")
        nodes[node] = [_number(word, f"Line {number}") for word in words]
    return nodes


def _header_number(header: dict[str, str], key: str) -> float:
    if key not in header:
        raise InputError(f"The file gives no {key}. Add a line such as “{key} : 100”.")
    return _number(header[key], key)


def _number(word: str, where: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{where}: “{word}” is not a number. Mend it.")
    return value
