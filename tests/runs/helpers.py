import json
from dataclasses import replace

from ccvrp_core import Settings, read_sites
from ccvrp_core.model.travel import Closure
from ccvrp_core.run_model.request import Request, TravelChoice
from ccvrp_core.runs.jobs import Job
from ccvrp_core.runs.new_runs import solve_request
from tests.support import PAPER_SETTINGS, SAMPLES
from tests.travel.networks import lon_lat, site_csv


def in_a_job(work):
    """The result of some work, which must not fail."""
    results = []
    job = Job(lambda job: results.append(work(job)))
    assert job.finished.wait(300)
    assert job.error is None
    return results[0]


def paper_request(**changes):
    return Request(read_sites(SAMPLES / "paper_2024.csv").site_list(), replace(PAPER_SETTINGS, **changes), seconds=0.3)


def town_request(road_file):
    site_list = read_sites(site_csv(D=(0, 0), A=(3, 0), B=(1.5, 2), C=(1, -2), island=(6, 2))).site_list()
    closures = (Closure("Bridge", "point", ((lon_lat(1.5, 0),),)),)
    settings = Settings(vehicles=2, capacity=1, normal_min=20, reload_min=5)
    return Request(site_list, settings, travel=TravelChoice(road_file, closures=closures), seconds=0.2)


def solved(request, name="test"):
    return in_a_job(lambda job: solve_request(job, name, request))


def with_format(document, number):
    return json.dumps(json.loads(document) | {"format": number}).encode()
