"""The searches that nobody asked for. They run beside the page, which stays in use."""

import functools
from collections.abc import Callable, Sequence

from ...changes.levers import Change
from ...planning import why_no_bound
from ...run_model.run import Run
from ...runs.alternatives.offers import try_out
from ...runs.alternatives.trials import Trials
from ...runs.full_range import FullRange
from ...runs.jobs import Job
from ...runs.proofs import Proof, prove


class SideWork:
    """The work for one result: its offers, the rest of its range, and the proof of how good it is."""

    def __init__(self, run: Run) -> None:
        self.trials, self.full_range = Trials.of(run), FullRange.of(run)
        self.proof = Proof(run.problem)
        self.proof_job: Job | None = None
        self.jobs: list[Job] = []

    def look_further(self, changes: Sequence[Change], to_prove: Run | None = None) -> None:
        """Jobs run in this order, so that every offer has its figures before a long search begins."""
        for job in self.jobs:
            job.cancel()
        self.jobs = []
        if changes:
            self._start(functools.partial(try_out, trials=self.trials, changes=changes, is_first_look=True))
        if to_prove:
            self.prove(to_prove)
        if self.full_range and not self.full_range.is_whole:
            self._start(self.full_range.fill)
        if changes:
            self._start(functools.partial(try_out, trials=self.trials, changes=changes))

    def _start(self, work: Callable[[Job], None]) -> None:
        self.jobs.append(Job(work, on_the_side=True))

    def prove(self, run: Run) -> None:
        if not why_no_bound(run.problem, run.front):
            self.proof = Proof(run.problem)
            self.proof_job = Job(functools.partial(prove, run=run, proof=self.proof), on_the_side=True)

    @property
    def is_looking_further(self) -> bool:
        return any([job.watch() for job in self.jobs])  # noqa: C419  Each job must hear that it is watched.

    @property
    def is_proving(self) -> bool:
        return self.proof_job is not None and self.proof_job.watch()

    def stop(self) -> None:
        for job in filter(None, [*self.jobs, self.proof_job]):
            job.cancel()
