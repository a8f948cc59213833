"""The kit, as a user meets it. Most need a built one: .ci/run makes one for Windows."""

import io
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pypdf
import pytest

from tests.browser.driver import free_port
from tests.kits import KIT, server_of, system_of
from tests.support import ROOT, pdf_pages

needs_a_kit = pytest.mark.skipif(KIT is None, reason="needs an unpacked kit, named in CCVRP_KIT: .ci/run makes one")
pytest.importorskip("markdown_it")


def start(program, *arguments, **environment):
    from tools.kit.running import command_for

    command, variables = command_for(system_of(KIT), program)
    done = subprocess.run(
        [*command, *arguments], env=os.environ | variables | environment, input=b"\n", capture_output=True, timeout=120
    )
    return done.returncode, (done.stdout + done.stderr).decode("utf-8", "replace")


def test_the_manual_holds_every_page_and_its_links_lead_somewhere():
    from tools.kit.manual import manual_pdf

    text = " ".join(" ".join(pdf_pages(data := manual_pdf())).split())
    for page in (ROOT / "docs").glob("*.md"):
        assert page.read_text("utf-8").partition("\n")[0].removeprefix("# ") in text
    assert "--repeats latest" in text
    assert sum(len(page.get("/Annots", ())) for page in pypdf.PdfReader(io.BytesIO(data)).pages[2:]) > 20


@pytest.mark.skipif(sys.platform != "linux", reason="Wine is needed only on Linux")
def test_a_build_says_what_it_lacks(tmp_path):
    command = [sys.executable, "-m", "tools.kit", "windows", tmp_path / "kit.zip"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"PATH": ""}, capture_output=True, text=True)
    assert done.returncode == 1 and "apt install wine" in done.stderr and "Traceback" not in done.stderr


@needs_a_kit
def test_it_solves_to_a_pdf_whatever_another_python_has_set(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "numpy.py").write_text("raise SystemExit('the wrong numpy')")
    (tmp_path / "sites.csv").write_text(
        "id,lat,lon,demand\nDepo,37.54,36.95,0\nÇağlayancerit 东村,37.58,36.92,5", "utf-8"
    )
    flags = "solve", "sites.csv", "--vehicles", "1", "--capacity", "9", "--iterations", "100", "--pdf", "plan.pdf"
    others = dict.fromkeys(("PYTHONHOME", "PYTHONPATH", "PROJ_DATA"), str(tmp_path))
    code, output = start(KIT / system_of(KIT).command, *flags, **others)
    assert (code, "Çağlayancerit 东村" in output) == (0, True), output
    assert "Çağlayancerit" in "".join(pdf_pages((tmp_path / "plan.pdf").read_bytes()))


@needs_a_kit
def test_started_from_inside_the_zip_it_says_to_unpack(tmp_path):
    shutil.copy(launcher := next(KIT.glob("Relief Router*")), tmp_path)
    code, output = start(tmp_path / launcher.name)
    assert code and "Unpack" in output


@needs_a_kit
def test_a_second_start_opens_the_first(tmp_path):
    from tests.browser.driver import server

    own = server_of(KIT)
    with server(tmp_path, free_port(), **own | {"command": (*own["command"], "--only-one")}) as first:
        code, output = start(next(KIT.glob("Relief Router*")), "--no-browser", CCVRP_DATA_DIR=str(tmp_path))
    assert code == 0 and f"running already, at {first.url}" in output and "To stop" in output


def test_programs_that_start_together_set_wine_up_once(tmp_path, monkeypatch):
    from tools.kit import running

    def slowly(command, **_):
        programs.append(command[0])
        time.sleep(0.2)

    programs = []
    monkeypatch.setattr(running, "DOWNLOADS", tmp_path)
    monkeypatch.setattr(running.subprocess, "run", slowly)
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda _: running.wine_environment(), range(3)))
    assert programs.count("wine") == 1
    assert [own["WINEPREFIX"] for own in found] == [str(tmp_path / "wine")] * 3
