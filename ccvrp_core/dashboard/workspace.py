"""One user's inputs and results. They live on the server under a token in the address, so a reload finds them."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable

import streamlit as st

from ..planning import check_size
from ..runs.jobs import Job
from ..runs.run import Request, Run
from ..samples import SAMPLES, Sample, sample_bytes
from .form import Form
from .source import Source

MOST_KEPT = 30
"""Workspaces that a reload can find. An open page holds on to its own regardless."""
_TOKEN = "w"

_kept: OrderedDict[str, "Workspace"] = OrderedDict()
_lock = threading.Lock()


class Workspace:
    def __init__(self) -> None:
        self.token = secrets.token_urlsafe(12)
        self.form = Form()
        self.sample: Sample | None = None
        self.job: Job | None = None
        self.run: Run | None = None
        self.vehicle_shown: int | None = None
        self.load_sample(SAMPLES[0])

    def load_sample(self, sample: Sample) -> None:
        self.sample, self.source = sample, Source(sample.title, sample_bytes(sample.file), sample.credit)
        self.form.fill(sample.settings)

    def load_file(self, name: str, data: bytes) -> None:
        self.sample, self.source = None, Source(name, data)

    def request(self) -> Request:
        """Raises InputError while anything must be mended."""
        form = self.form
        settings, site_list = form.settings(), self.source.reading(form).site_list()
        check_size(site_list)
        return Request(site_list, settings, seconds=form.seconds, seed=form.seed or 0)

    def show(self, run: Run) -> None:
        self.run, self.vehicle_shown = run, None

    def start(self, work: Callable[[Job], None]) -> None:
        if not self.busy:
            self.job = Job(work)

    @property
    def busy(self) -> bool:
        return self.job is not None and not self.job.finished.is_set()


def current() -> Workspace:
    with _lock:
        if "workspace" not in st.session_state:
            st.session_state["workspace"] = _kept.get(st.query_params.get(_TOKEN, "")) or Workspace()
        workspace: Workspace = st.session_state["workspace"]
        _kept[workspace.token] = workspace
        _kept.move_to_end(workspace.token)
        while len(_kept) > MOST_KEPT:
            _kept.popitem(last=False)
    if st.query_params.get(_TOKEN) != workspace.token:
        st.query_params[_TOKEN] = workspace.token
    return workspace
