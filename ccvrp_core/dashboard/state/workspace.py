"""One tab's inputs, its running job, and the plan that it shows."""

import contextlib
import copy
import functools
from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum, auto
from typing import Any

from ...intake.fleet.vehicles import fleet_rows
from ...language import msg
from ...model.budget import Algorithm
from ...model.sites import DAY_MIN
from ...model.travel import RoadMap
from ...planning import why_no_bound
from ...present.heading import Heading, Stale
from ...run_model.request import Request
from ...run_model.run import Draft, Run
from ...runs import lifecycle, persistence
from ...runs.answers import Answer, Answers, has_answers, is_ready, settle_answer, solve_answers
from ...runs.fewer import Fewer, has_fewer, solve_fewer
from ...runs.jobs import Job
from ...runs.new_runs import solve_request
from ...runs.proofs import Proof, prove
from ...runs.race import Race
from ...runs.what_if import Study
from ...samples import Sample
from ...storage import store
from .dispatch import DispatchState
from .form import Marking, View
from .inputs import Inputs


class Tab(StrEnum):
    SITES = auto()
    CARGO = auto()
    FLEET = auto()
    TRAVEL = auto()
    MORE = auto()
    PLAN = auto()


class Detail(StrEnum):
    """The tabs below the map."""

    VEHICLES = auto()
    UNSERVED = auto()
    CARGO = auto()
    TIMELINE = auto()
    LOCKS = auto()


class Workspace(Inputs):
    def __init__(self) -> None:
        self.tab, self.online_map = Tab.SITES, False
        self.language = ""
        """The drivers' language. Until one is chosen, it is the page's."""
        self.job: Job | None = None
        self.job_place = ""
        """The button that started the job. Its progress and its error are shown there."""
        self.job_error, self.job_was_stopped = "", False
        self._take: Callable[[Workspace, Any], None] | None = None

        self.run: Run | None = None
        self.basis: Request | None = None
        """The page's inputs when the run was asked for or opened. Once they differ, it is stale."""
        self.answers: Answers | None = None
        self.fewer: Fewer | None = None
        self.side_job: Job | None = None
        """The job that fills `answers` or `fewer` beside the page, which stays in use."""
        self.proof: Proof | None = None
        self.proof_job: Job | None = None
        self._adopted: dict[str, Run] = {}
        """The solve's run and its adopted alternatives, each as it was last shown, by the id that it was found with."""
        self.unsaved: str | None = None
        self.conflict = ""
        self.view, self.marking = View(), Marking()
        self.parent: Run | None = None
        """The last day's revision, while the next day has no plan yet."""
        self.operation: str | None = None
        self.dispatch: DispatchState | None = None
        self.operation_tab = ""
        self.road_map: tuple[tuple, RoadMap] | None = None
        """The roads round the site list before any solve, with the file and the places that they are for."""
        self.algorithms = [Algorithm.DEFAULT, Algorithm.DGWO_F2OPT, Algorithm.DGWO_2OPT, Algorithm.DGWO]
        self.race: Race | None = None
        self.study: Study | None = None
        super().__init__()

    def copy(self) -> "Workspace":
        """A workspace for another tab. Both get the result of a running job, and then each goes its own way."""
        twin = copy.copy(self)
        twin.unshare()
        twin.view, twin.marking = copy.deepcopy((self.view, self.marking))
        twin.dispatch = self.dispatch and replace(self.dispatch, replan=copy.deepcopy(self.dispatch.replan), newer=None)
        twin._adopted = dict(self._adopted)
        return twin

    def load_sample(self, sample: Sample) -> None:
        super().load_sample(sample)
        self._put_away()

    def load_file(self, name: str, data: bytes) -> None:
        super().load_file(name, data)
        self._put_away()

    def load_request(self, name: str, request: Request) -> None:
        super().load_request(name, request)
        self._put_away()

    def _put_away(self) -> None:
        """Another list's plan leaves the page. It is among the saved runs; one that could not be saved stays."""
        self._stop_side_jobs()
        if self.job and self._take:
            self.job.cancel()
        self.tab, self._take, self.parent = Tab.SITES, None, None
        self.job_error, self.job_was_stopped = "", False
        if not self.unsaved:
            self.run = None

    def open(self, run: Run) -> None:
        """Show a saved run, with its inputs on the page."""
        self.load_request(run.name, run.request)
        self.travel.closures = run.closures
        self.show(run, self.request_if_sound())

    def plan_the_next_day(self, last: Run, request: Request) -> None:
        self.unsaved = None
        self.load_request(last.name, request)
        self.parent = last
        self.solve()

    def show(self, run: Run, basis: Request | None) -> None:
        self.run, self.basis, self.unsaved, self.conflict, self.tab = run, basis, None, "", Tab.PLAN
        self.view = View(day=int(run.result.as_of_min // DAY_MIN) + 1)
        self.operation = run.operation

    def update(self, run: Run) -> None:
        """Put a later value of the run on show in its place: one that is saved, issued, renamed or changed."""
        self._adopted = {id_: run if known is self.run else known for id_, known in self._adopted.items()}
        self.run = run

    def latest(self, run: Run) -> Run:
        """The present value of a run that a fragment or a download has held since an earlier redraw."""
        return self.run if self.run and self.run.id == run.id and self.run.plan is run.plan else run

    def refresh(self) -> None:
        """Bring into the run on show what has happened beside it."""
        self.note_closures()
        self.take_proof()
        self._take_range()
        if self.run:
            self.update(lifecycle.up_to_date(self.run))

    @property
    def busy(self) -> bool:
        return self._take is not None

    def start(self, place: str, work: Callable[[Job], Any], take: Callable[["Workspace", Any], None]) -> None:
        """`take` gets the workspace and what the work returned, once the page next finds it finished."""
        if not self.busy:
            self._stop_side_jobs()
            self.job_error, self.job_was_stopped = "", False
            self.job, self.job_place, self._take = Job(work), place, take

    def collect(self) -> None:
        job, take = self.job, self._take
        if job and take and job.finished.is_set():
            self._take, self.job_error, self.job_was_stopped = None, job.error or "", job.result is None
            if job.result is not None:
                take(self, job.result)

    def solve(self) -> None:
        """A click may come together with an edit that spoils the inputs; the page then says what is wrong."""
        self.settle()
        if request := self.request_if_sound():
            work = functools.partial(
                solve_request, name=self.source.name, request=request, parent=self.run or self.parent
            )
            self.start_run(work, request)

    def start_run(self, make: Callable[[Job], Run], basis: Request | None, place: str = "solve") -> None:
        def take(workspace: Workspace, run: Run) -> None:
            workspace.show(run, basis)
            assert workspace.job
            workspace.unsaved, workspace._adopted = workspace.job.unsaved, {run.id: run}
            if not workspace.job.stop.is_set():
                workspace.prove()
                workspace.look_further()

        self.marking.where, self.tab = None, Tab.PLAN
        self.start(place, make, take)

    def look_further(self) -> None:
        """Seek the answers to a shortage; or where there is but one plan, what fewer vehicles would cost."""
        if self.side_job:
            self.side_job.cancel()
        if self.run and has_answers(self.run):
            self.compare(Answers(self.run, self.form.reload_min))
        elif self.run and has_fewer(self.run):
            self.fewer = Fewer(self.run)
            self.side_job = Job(functools.partial(solve_fewer, fewer=self.fewer), on_the_side=True)

    def prove(self) -> None:
        if self.run and not why_no_bound(self.run.problem, self.run.front):
            self.proof = Proof(self.run.problem)
            self.proof_job = Job(functools.partial(prove, run=self.run, proof=self.proof), on_the_side=True)

    @property
    def is_proving(self) -> bool:
        return self.proof_job is not None and self.proof_job.watch()

    def take_proof(self) -> None:
        run, proof = self.run, self.proof
        bound_min = proof.bound_min if run and proof and proof.problem is run.problem else None
        if run and bound_min is not None and ((known := run.result.wait_bound_min) is None or bound_min > known):
            self.update(run := run.with_bound(bound_min))
            with contextlib.suppress(store.StoreError):
                store.note_bound(run)

    def compare(self, answers: Answers) -> None:
        self.answers, self.side_job = answers, Job(functools.partial(solve_answers, answers=answers), on_the_side=True)

    def _stop_side_jobs(self) -> None:
        for job in (self.side_job, self.proof_job):
            if job:
                job.cancel()

    @property
    def is_looking_further(self) -> bool:
        return self.side_job is not None and self.side_job.watch()

    def take_answer(self, answers: Answers, answer: Answer) -> None:
        """Adopt an answer, after its full search if it has had only a short one. It may leave a shortage of its own."""

        def take(workspace: Workspace, run: Run) -> None:
            workspace.adopt(run)
            if has_answers(run):
                workspace.look_further()

        if is_ready(answers, answer):
            take(self, answers.runs[answer])
        else:
            self.start("solve", functools.partial(settle_answer, answers=answers, answer=answer), take)

    def _take_range(self) -> None:
        """Take the points that were added to the range beside the page. A revision is not saved again for that."""
        run = self.run
        if run and self.answers and (longer := self.answers.range_for(run)) is not run.result.range:
            self.update(replace(run, result=replace(run.result, range=longer)))
            if not run.issue:
                self.save()

    def adopt(self, run: Run) -> None:
        """Make a run that was found beside the page the plan, with its settings on the page."""
        self._stop_side_jobs()
        was_stale, request = self.is_stale, run.request
        self.form.days = request.settings.days
        self.form.reloads, self.form.bays = request.settings.reload_min is not None, request.settings.bays
        if self.basis and request.site_list.depots != self.basis.site_list.depots:
            self.form.depot_bays = {depot.id: depot.bays for depot in request.site_list.depots if depot.bays}
        if request.fleet is None:
            self.form.vehicles, self.uses_fleet_table = request.settings.vehicles, False
        elif self.basis is None or request.fleet != self.basis.fleet:
            self.uses_fleet_table, self.fleet = True, fleet_rows(request.fleet, request.settings)
        if shown := self.run:
            self._adopted[shown.id] = shown
            run = run if run.id in self._adopted else replace(run, follows=shown.revision)
        self.show(self._adopted.setdefault(run.id, run), request if was_stale else self.request_if_sound())
        if self.run and not self.run.version:
            self.save()
            self.prove()

    def change(self, make: Callable[[Draft], Draft], save: Callable[[Run], Run] = persistence.save) -> None:
        """Choose another plan of the run, or change one by hand. A revision stays as it is, and gets a new draft."""
        if self.run:
            self.run, self.view.stop = self.run.as_draft(), None
            self.update(make(self.run))
            self.save(save if self.run.version else persistence.save)

    def save(self, how: Callable[[Run], Run] = persistence.save) -> None:
        """If an earlier save failed, the whole run is tried again."""
        if (run := self.run) is None:
            return
        try:
            self.update(saved := persistence.save_or_copy(run, persistence.save if self.unsaved else how))
            if saved.id != run.id:
                self.conflict = msg(
                    "Someone else has changed this run. Theirs is kept; yours is now “{name}”.", name=saved.name
                )
            self.unsaved = None
        except store.StoreError as error:
            self.unsaved = str(error)

    def note_closures(self) -> None:
        """A road that is closed after a plan was made marks that plan for everyone who opens it."""
        run, closures = self.run, self.travel.closures
        is_on_its_roads = run and self.travel.road_file and self.travel.road_file == run.request.travel.road_file
        if run and is_on_its_roads and set(closures) != set(run.closures):
            try:
                self.update(run := persistence.change_closures(run, closures))
                self.travel.closures = run.closures
            except store.StoreError:
                self.update(run.with_closures(closures))

    @property
    def is_stale(self) -> bool:
        """Whether the inputs differ from the run's, but for search time, seed, today's date and closures."""

        def facts(request: Request | None) -> tuple | None:
            if request is None:
                return None
            settings = replace(request.settings, departure_date=None)
            return request.site_list, settings, request.fleet, replace(request.travel, closures=())

        return facts(self.request_if_sound()) != facts(self.basis)

    def heading(self, run: Run) -> Heading:
        return lifecycle.heading_of(run, Stale.INPUTS if self.is_stale else "")

    @property
    def day_on_show(self) -> int:
        """The selected day, or the plan's last if another plan with fewer days has been chosen since."""
        return min(self.view.day, self.run.plan.days) if self.run else 1
