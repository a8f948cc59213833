"""Reading VRPLIB files: one distance unit takes a minute, and nothing takes time to unload."""

import math
import re
from dataclasses import dataclass

from ...language import msg, plural, sentences
from ...model.errors import InputError
from ...model.sites import Site, SiteList

_UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "EDGE_WEIGHT_TYPE", "NODE_COORD_TYPE"),
    *("DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION"),
}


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
        """The size of a fleet that holds the demand with 5% to spare, for a file that names none."""
        return math.ceil(1.05 * sum(site.demand for site in self.site_list.sites) / (self.capacity or 1))


def read_vrplib(text: str) -> VrpFile:
    header, sections = _split(text)
    kind = header.get("EDGE_WEIGHT_TYPE", "EUC_2D")
    if kind not in ("EUC_2D", "EXACT_2D"):
        raise InputError(msg("EDGE_WEIGHT_TYPE is {kind}. Only EUC_2D and EXACT_2D files are read.", kind=kind))
    names = _take_names(sections.get("NODE_COORD_SECTION", []))
    points = _by_node(sections, "NODE_COORD_SECTION", 2)
    demands = _by_node(sections, "DEMAND_SECTION", 1)
    if "DIMENSION" in header and _header_number(header, "DIMENSION") != len(points):
        message = plural(
            "DIMENSION is {value} but {count} node is listed. Is the file whole?",
            "DIMENSION is {value} but {count} nodes are listed. Is the file whole?",
            len(points),
            value=header["DIMENSION"],
        )
        raise InputError(message)
    if odd := sorted(points.keys() ^ demands.keys()):
        raise InputError(
            msg("Node {node} must stand in both NODE_COORD_SECTION and DEMAND_SECTION. Add its line.", node=odd[0])
        )
    depots = [word for _, words in sections.get("DEPOT_SECTION", []) for word in words if word != "-1"]
    if len(depots) != 1 or depots[0] not in points:
        message = msg("DEPOT_SECTION must name exactly one of the nodes. Mend it, or check that the file is whole.")
        raise InputError(message)

    depot = Site(depots[0], points[depots[0]][0], points.pop(depots[0])[1], name=names.get(depots[0], ""))
    sites = tuple(Site(node, x, y, demands[node][0], name=names.get(node, "")) for node, (x, y) in points.items())
    in_name = re.search(r"-k(\d{1,6})\b", header.get("NAME", ""))
    vehicles = int(_header_number(header, "VEHICLES")) if "VEHICLES" in header else in_name and int(in_name[1])
    ignored = tuple(key for key in (*header, *sections) if key not in _UNDERSTOOD)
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


def _take_names(lines: list[tuple[int, list[str]]]) -> dict[str, str]:
    """Remove and return the names that some files write after a node's position."""
    names = {}
    for _, words in lines:
        if len(words) > 3 and words[3][0].isalpha():
            names[words[0]] = " ".join(words[3:])
            del words[3:]
    return names


def _by_node(sections: Sections, name: str, count: int) -> dict[str, list[float]]:
    if not sections.get(name):
        raise InputError(msg("The file has no {section}. Add it, or check that this is a VRPLIB file.", section=name))
    nodes: dict[str, list[float]] = {}
    for number, (node, *words) in sections[name]:
        if len(words) != count or node in nodes:
            fault = plural(
                "Line {line}: {section} needs a new node number and {count} value.",
                "Line {line}: {section} needs a new node number and {count} values.",
                count,
                line=number,
                section=name,
            )
            extra = msg("What is “{word}”?", word=words[count]) if len(words) > count else ""
            raise InputError(sentences(fault, extra, msg("Mend the line.")))
        where = msg("Line {line}", line=number)
        nodes[node] = [_number(word, where) for word in words]
    return nodes


def _header_number(header: dict[str, str], key: str) -> float:
    if key not in header:
        raise InputError(msg("The file gives no {key}. Add a line such as “{key} : 100”.", key=key))
    return _number(header[key], key)


def _number(word: str, where: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(msg("{where}: “{word}” is not a number. Mend it.", where=where, word=word))
    return value
