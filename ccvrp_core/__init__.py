"""Relief Router's public API. Everything below this module is internal."""

from .export.csv_tables import stops_csv, vehicles_csv
from .export.geo import plan_geojson, plan_gpx
from .export.json_front import front_json
from .export.pdf import plan_pdf
from .intake.fleet import read_fleet
from .intake.items import read_items
from .intake.options import ReadOptions
from .intake.sites import Reading, read_sites
from .intake.travel.matrix import read_matrix
from .model.budget import Algorithm, Budget
from .model.cargo import Item, ItemTable
from .model.errors import InputError, NoPlanError
from .model.evaluate import evaluate
from .model.fleet import Vehicle
from .model.front import Front
from .model.plan import Plan, Route, Stop, Unserved, Visit
from .model.problem import Problem
from .model.settings import Settings, Share, ShiftEnds
from .model.sites import Site, SiteList
from .model.travel import Travel
from .planning import make_problem, solve

__all__ = [
    "Algorithm",
    "Budget",
    "Front",
    "InputError",
    "Item",
    "ItemTable",
    "NoPlanError",
    "Plan",
    "Problem",
    "ReadOptions",
    "Reading",
    "Route",
    "Settings",
    "Share",
    "ShiftEnds",
    "Site",
    "SiteList",
    "Stop",
    "Travel",
    "Unserved",
    "Vehicle",
    "Visit",
    "evaluate",
    "front_json",
    "make_problem",
    "plan_geojson",
    "plan_gpx",
    "plan_pdf",
    "read_fleet",
    "read_items",
    "read_matrix",
    "read_sites",
    "solve",
    "stops_csv",
    "vehicles_csv",
]
