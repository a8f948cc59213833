"""Builders that many tests share."""

import csv
import io
import os
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from pypdf import PdfReader
from pypdf.generic import DecodedStreamObject, NameObject

from ccvrp_core import Budget, ReadOptions, Settings, Site, SiteList, Travel, make_problem, read_sites, solve
from ccvrp_core.run_model.request import Request
from ccvrp_core.run_model.run import Draft

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared" / "data"
SAMPLES = ROOT / "sample_data"
KILLS = int(os.environ.get("CCVRP_KILLS", "2"))
"""For the tests that kill the program. Each kill takes a new start."""
PAPER_SETTINGS = Settings(vehicles=6, capacity=140, normal_min=120, max_min=240)
PAPER_FLAGS = ["--vehicles", "6", "--capacity", "140", "--normal-min", "120", "--max-min", "240"]


def paper_problem(**changes):
    return make_problem(read_sites(SAMPLES / "paper_2024.csv").site_list(), replace(PAPER_SETTINGS, **changes))


def haiti(shared, **changes):
    """The day of the benchmarks: 351 camps at 2 kg a person."""
    options = ReadOptions(
        depot="18.58,-72.29", leave_out={342}, demand_per_person=2, unit="kg", unload_min_per_unit=0.005
    )
    settings = Settings(
        capacity=8000, normal_min=480, max_min=720, shift_ends="depot", reload_min=45, stop_min=10, speed_kmh=25
    )
    return make_problem(
        read_sites(shared / "field" / "haiti_camps_2013.csv", options).site_list(), replace(settings, **changes)
    )


def plane(*sites, minutes=None, fleet=None, **settings):
    """Sites round a depot "D" at the origin; a km takes a minute."""
    site_list = SiteList((Site("D", 0, 0),), sites, geographic=False)
    travel = None if minutes is None else Travel(np.array(minutes, dtype=float))
    return make_problem(site_list, Settings(**{"vehicles": 1, "capacity": 100} | settings), fleet=fleet, travel=travel)


def quick(problem, iterations=3000, **options):
    return solve(problem, Budget(iterations=iterations, threads=2), **options)


def run_of(problem, front):
    return Draft.of("A run", Request(problem.site_list, problem.settings), problem, front, 0)


def due_by(plan, minute):
    """The stops that are delivered by then, if all has gone to plan, as (shift, stop)."""
    return {
        (shift, k)
        for shift, route in enumerate(plan.routes)
        for k, stop in enumerate(route.stops)
        if stop.start_min <= minute or k < route.delivered_count
    }


def objectives(front):
    return [(plan.total_wait_min, plan.overtime_cost) for plan in front.plans]


def prize(problem, plan):
    return sum(problem.place(stop.site).priority * stop.quantity for route in plan.routes for stop in route.stops)


def received(plan):
    """By site id, the quantities of its stops, largest first."""
    stops = sorted((stop for route in plan.routes for stop in route.stops), key=lambda stop: -stop.quantity)
    return {site: [stop.quantity for stop in stops if stop.site == site] for site in {stop.site for stop in stops}}


def pdf_pages(data):
    """The text of each. pypdf would spend most of its time on the lines of maps and codes, so those are taken out."""
    texts = []
    for page in PdfReader(io.BytesIO(data)).pages:
        without_lines = DecodedStreamObject()
        without_lines.set_data(re.sub(rb"\s(?:[-\d.]+ ){2,6}(?:[mlc]|re)(?=\s)", b"", page.get_contents().get_data()))
        page[NameObject("/Contents")] = without_lines
        texts.append(page.extract_text())
    return texts


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))
