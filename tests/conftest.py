import compileall
import os
import subprocess
import sys

import pytest
from hypothesis import settings

from ccvrp_core.runs.jobs import STEPS_VARIABLE
from tests.support import ROOT, SHARED

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")
# Every job, here or in a server, counts its search in steps, so that a busy computer finds the same plans.
os.environ[STEPS_VARIABLE] = "10000"


def pytest_sessionstart(session):
    """Compile once, before the tests are dealt to their processes, so that no page waits for it."""
    if not hasattr(session.config, "workerinput") and session.config.getoption("numprocesses", None):
        compileall.compile_dir(ROOT / "ccvrp_core", quiet=2)  # Else, under PYTHONDONTWRITEBYTECODE, each process would.
        subprocess.run([sys.executable, "-m", "ccvrp_core.planning.precompile"], cwd=ROOT, check=True)


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    """No test may touch the user's saved runs."""
    monkeypatch.setenv("CCVRP_DATA_DIR", str(tmp_path / "data"))


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        why = "needs the public benchmark and field files in ../shared/data, which are not part of the project"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(why)
    return SHARED
