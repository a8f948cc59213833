"""One user's inputs and results. They live on the server under a token in the address, so a reload finds them."""

import contextlib
import math
import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from ...intake.findings import Finding, errors_among, refuse_errors
from ...intake.fleet import FleetReading, FleetRow, build_fleet, fleet_rows, kinds_in, read_fleet_rows
from ...intake.items import HEADING as ITEM_HEADING
from ...intake.items import against_fleet, read_items
from ...intake.sites import Reading
from ...intake.sites.access import unknown_kinds
from ...model.budget import Algorithm
from ...model.errors import InputError
from ...model.settings import Settings, Share
from ...model.sites import DAY_MIN
from ...model.travel import RoadMap
from ...planning import check_size
from ...runs import store
from ...runs.answers import Answers, has_answers, solve_answers
from ...runs.jobs import Job
from ...runs.race import Race
from ...runs.run import Request, Run
from ...runs.what_if import Study
from ...samples import SAMPLES, Sample, sample_bytes
from ...travel.straight import check_placed
from ..serving import BROWSER_COOKIE
from .form import Form, Marking, ReplanForm, TravelForm
from .item_form import ItemForm
from .source import FleetSource, MatrixSource, Source
from .stop_times import StopTimes

MOST_KEPT = 30
"""Workspaces that a reload can find. An open page holds on to its own regardless."""

_kept: OrderedDict[str, "Workspace"] = OrderedDict()
_lock = threading.Lock()


class Workspace:
    def __init__(self, browser: str | None) -> None:
        self.token, self.browser = secrets.token_urlsafe(12), browser
        self.form, self.travel = Form(), TravelForm()
        self.sample: Sample | None = None
        self.fleet: list[FleetRow] = []
        self.uses_fleet_table = False
        self.items = ItemForm()
        self.fleet_source: FleetSource | None = None
        self.matrix_source: MatrixSource | None = None
        self._fleet_taken: tuple | None = None
        self.online_map = False

        self.job: Job | None = None
        self.job_page = ""
        self.run: Run | None = None
        self.basis: Request | None = None
        """The page's inputs when the run was asked for or opened. Once they differ, it is stale."""
        self.answers: Answers | None = None
        self.answers_job: Job | None = None
        """It runs beside the page, which stays in use."""
        self.unsaved: str | None = None
        self.vehicle_shown: int | None = None
        self.day_shown = 1
        self.colour_by_share = True
        self.marking = Marking()
        self.road_map: tuple[tuple, RoadMap] | None = None
        """The roads round the site list before any solve, with the file and the places that they are for."""
        self.replan = ReplanForm()
        self.algorithms = [Algorithm.DEFAULT, Algorithm.DGWO_F2OPT, Algorithm.DGWO_2OPT, Algorithm.DGWO]
        self.race: Race | None = None
        self.study: Study | None = None
        self.load_sample(SAMPLES[0])

    def load_sample(self, sample: Sample) -> None:
        self.sample, self.source = sample, Source(sample.title, sample_bytes(sample.file), sample.credit)
        self.form.fill(sample.settings)
        self.travel, self.fleet_source, self.matrix_source = TravelForm(), None, None
        self.uses_fleet_table = sample.fleet_file is not None
        self.fleet = read_fleet_rows(sample_bytes(sample.fleet_file), sample.settings) if sample.fleet_file else []
        table = read_items(sample_bytes(sample.items_file)) if sample.items_file else None
        self.items, self.source.items = ItemForm.of(table.items, table.stock) if table else ItemForm(), table

    def load_file(self, name: str, data: bytes) -> None:
        if self.sample and self.sample.fleet_file:  # That fleet and its stock stand at the sample's depots.
            self.uses_fleet_table, self.fleet, self.items = False, [], ItemForm()
        self.sample, self.source, self.job_page = None, Source(name, data), ""
        self.source.items = self.items.table
        self.form.share, self.form.days = Share.MOST, 1  # They answered another list's shortage.

    def open(self, run: Run) -> None:
        """Show a saved run, with its inputs on the page."""
        request, self.job_page = run.request, ""
        self._stop_answers()
        self.sample, self.source = None, Source.of(run.name, request.site_list)
        self.items = ItemForm.of(request.site_list.items, {d.id: d.stock for d in request.site_list.depots})
        self.source.items = self.items.table
        self.form.fill(request.settings)
        self.form.seconds, self.form.seed, self.form.algorithm = request.seconds, request.seed, request.algorithm
        self.travel, self.fleet_source, self.matrix_source = TravelForm.of(request.travel), None, None
        self.uses_fleet_table, self.fleet = request.fleet is not None, fleet_rows(request.fleet or (), request.settings)
        self.run = run
        self.show(run, self.request_if_sound())

    def fleet_reading(self) -> FleetReading | None:
        settings = Settings(departure=self.form.departure)
        return self.fleet_source.reading(settings, self.source.reading(self.form).unit) if self.fleet_source else None

    def take_settled_uploads(self) -> None:
        """An uploaded table of items, vehicles or minutes comes into use once nothing in it must be mended."""
        self.items.take_upload()
        self.source.items = self.items.table
        fleet = self.fleet_reading()
        is_new = fleet and (self.fleet_source, fleet.rows) != self._fleet_taken  # Else the user's edits stand.
        if fleet and is_new and not errors_among(fleet.findings):
            self.fleet, self.uses_fleet_table = list(fleet.rows), True
            self._fleet_taken = self.fleet_source, fleet.rows
        if (source := self.matrix_source) and source.reading().travel:
            travel = self.travel
            travel.matrix, travel.matrix_name = source.data, source.name
            travel.matrix_options, travel.matrix_order = source.options, source.order

    def request(self) -> Request:
        """Raises InputError while anything must be mended."""
        if items := self.items.reading():
            refuse_errors(items.findings, ITEM_HEADING)
        self.source.items = items.table if items else None
        form, reading = self.form, self.source.reading(self.form)
        settings, site_list = form.settings(StopTimes.of(form, reading).stop_min), reading.site_list()
        check_size(site_list)
        if self.uses_fleet_table:
            settings = replace(settings, vehicles=None, capacity=None)
            fleet = build_fleet(self.fleet, site_list, settings)
        else:
            fleet = None
        vehicles = fleet or settings.fleet(site_list.depots)
        refuse_errors(self.access_findings(reading), "Site list")
        if items:
            refuse_errors(against_fleet(items, site_list.sites, vehicles), ITEM_HEADING)
        travel = self.travel.choice(reading.other_ids)
        if travel.matrix is None:
            check_placed(site_list)
        return Request(site_list, settings, fleet, travel, form.seconds, form.seed or 0, form.algorithm)

    def access_findings(self, reading: Reading) -> list[Finding]:
        uploaded = self.fleet_reading()
        kinds = kinds_in(self.fleet) | (uploaded.kinds if uploaded else set()) if self.uses_fleet_table else set()
        if self.run and self.run.request.site_list.sites == reading.sites and self.uses_fleet_table:
            kinds |= {kind for site in reading.sites for kind in site.only_vehicles}  # They were known at its solve.
        return unknown_kinds(reading.rows, reading.columns.get("only_vehicles"), kinds)

    def request_if_sound(self) -> Request | None:
        with contextlib.suppress(InputError):
            return self.request()
        return None

    def show(self, run: Run, basis: Request | None) -> None:
        self.run, self.basis, self.vehicle_shown, self.unsaved = run, basis, None, None
        self.day_shown = int(run.as_of_min // DAY_MIN) + 1
        self.replan = ReplanForm(minute=math.ceil(run.as_of_min))

    def start(self, page: str, work: Callable[[Job], None]) -> None:
        if not self.busy:
            self._stop_answers()
            self.job, self.job_page = Job(work), page

    def start_run(self, make: Callable[[Job], Run], basis: Request | None) -> None:
        def work(job: Job) -> None:
            self.show(run := make(job), basis)
            self.unsaved = job.unsaved
            if has_answers(run) and not job.stop.is_set():
                self.seek_answers(Answers(run))

        self.marking.where = None
        self.start("plan", work)

    def seek_answers(self, answers: Answers) -> None:
        self._stop_answers()
        self.answers, self.answers_job = answers, Job(lambda job: solve_answers(job, answers))

    def _stop_answers(self) -> None:
        if self.answers_job:
            self.answers_job.cancel()

    @property
    def seeking_answers(self) -> bool:
        return self.answers_job is not None and not self.answers_job.finished.is_set()

    def adopt(self, run: Run) -> None:
        """Make one of the answers to a shortage the plan, with its settings on the page."""
        self._stop_answers()
        was_stale, request = self.request_if_sound() != self.basis, run.request
        self.form.share, self.form.days = request.settings.share, request.settings.days
        if request.fleet is None:
            self.form.vehicles, self.uses_fleet_table = request.settings.vehicles, False
        elif self.basis is None or request.fleet != self.basis.fleet:
            self.uses_fleet_table, self.fleet = True, fleet_rows(request.fleet, request.settings)
        self.show(run, request if was_stale else self.request_if_sound())
        self.save()

    def save(self, how: Callable[[Run], None] = store.save) -> None:
        """After a change to the run. If an earlier save failed, the whole run is tried again."""
        try:
            if self.run:
                (store.save if self.unsaved else how)(self.run)
            self.unsaved = None
        except store.StoreError as error:
            self.unsaved = str(error)

    @property
    def day_on_show(self) -> int:
        """Another plan of the front may have fewer days."""
        return min(self.day_shown, self.run.plan.days) if self.run else 1

    @property
    def busy(self) -> bool:
        return self.job is not None and not self.job.finished.is_set()


def current() -> Workspace:
    """After a restart, or in another browser, the token finds nothing; the address's run is then opened."""
    address = st.query_params
    if "workspace" not in st.session_state:
        workspace, browser = _kept.get(address.get("w", "")), st.context.cookies.get(BROWSER_COOKIE)
        if workspace is None or workspace.browser != browser:
            workspace = Workspace(browser)
            with contextlib.suppress(InputError):
                if "run" in address:
                    workspace.open(store.load(address["run"]))
        st.session_state["workspace"] = workspace
    workspace = st.session_state["workspace"]
    with _lock:
        _kept[workspace.token] = workspace
        _kept.move_to_end(workspace.token)
        while len(_kept) > MOST_KEPT:
            _kept.popitem(last=False)
    wanted = {"w": workspace.token} | ({"run": workspace.run.id} if workspace.run else {})
    if address.to_dict() != wanted:
        address.from_dict(wanted)
    return workspace
