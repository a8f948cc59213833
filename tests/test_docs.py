"""The documented examples run, and the documented names exist."""

import json
import re
import shlex
import shutil

import pytest

import ccvrp_core
from ccvrp_core.cli import main
from tests.support import ROOT, SAMPLES, plane, quick

PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.fixture(autouse=True)
def _beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", blocks("sh"))
def test_the_documented_commands_succeed(block):
    for line in block.replace("\\\n", "").splitlines():
        program, *arguments = shlex.split(line)
        assert (program, main(arguments)) == ("ccvrp", 0)


def test_the_python_example_runs(tmp_path):
    (example,) = blocks("python")
    exec(example, {})
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_the_json_example_has_the_real_keys():
    def keys(value):
        return (
            {k: keys(v) for k, v in value.items()}
            if isinstance(value, dict)
            else isinstance(value, list) and bool(value) and keys(value[0])
        )

    problem = plane(ccvrp_core.Site("33", 10, 0, 12), ccvrp_core.Site("7", 1, 1, 11), capacity=20)
    assert keys(json.loads(blocks("json")[0])) == keys(json.loads(ccvrp_core.front_json(problem, quick(problem))))


def test_the_public_api_is_the_documented_one():
    table = PAGES[ROOT / "docs" / "command-line-and-api.md"].partition("| names | for |")[2]
    documented = {name for row in table.strip().splitlines() for name in re.findall(r"`(\w+)`", row.split("|")[1])}
    assert documented == set(ccvrp_core.__all__)


def test_every_link_within_the_project_leads_somewhere():
    links = [(path, link) for path, text in PAGES.items() for link in re.findall(r"\]\((?!http)([^)#]+)", text)]
    assert links and [link for path, link in links if not (path.parent / link).exists()] == []
