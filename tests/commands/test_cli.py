import json

import pytest

from ccvrp_core.cli import main
from tests.support import PAPER_FLAGS, SAMPLES, csv_rows, pdf_pages

PAPER = SAMPLES / "paper_2024.csv"
QUICK = ["--iterations", "2000"]
VRP = """NAME : tiny-k2
EDGE_WEIGHT_TYPE : {}
DIMENSION: 3
CAPACITY : 5
NODE_COORD_SECTION
1 1 1
2 0 2.5
3 0 0
DEMAND_SECTION
1 5
2 5
3 0
DEPOT_SECTION
3
-1
EOF"""


@pytest.fixture
def ccvrp(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


def test_solve_prints_json_and_writes_the_chosen_plan(ccvrp, tmp_path):
    pdf, stops = tmp_path / "plan.pdf", tmp_path / "stops.csv"
    flags = [*PAPER_FLAGS, "--normal-min", "90", *QUICK, "--plan", "least-overtime"]
    code, out, _ = ccvrp("solve", PAPER, *flags, "--json", "--pdf", pdf, "--csv", stops)
    last = json.loads(out)["plans"][-1]
    assert code == 0
    assert f"{last['total_wait_min']:,.1f} min".replace(".0 ", " ") in pdf_pages(pdf.read_bytes())[0]
    assert [row["site"] for row in csv_rows(stops.read_bytes())] == [
        s["site"] for r in last["routes"] for s in r["stops"]
    ]


def test_without_json_the_front_and_the_plan_are_tables(ccvrp):
    _, out, _ = ccvrp("solve", PAPER, *PAPER_FLAGS, "--iterations", "40000", "--threads", "2")
    assert "1,933.58" in out and "There is one best plan" in out and "Vehicle 6" in out


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        (["--normal-min", "300"], 2, "Lower TNormal or raise TOPMax"),
        (["--plan", "best"], 2, "no plan “best”"),
        (["--pdf", "no/such/folder.pdf"], 2, "cannot be written"),
        (["--csv", PAPER], 2, "would be overwritten"),
        (["--column", "demand=needs"], 2, "no column “needs”"),
        (["--normal-min", "1", "--max-min", "1"], 3, "Even driven to directly"),
        (["--vehicles", "2"], 0, "PARTIAL PLAN"),
    ],
)
def test_exit_codes_and_messages(ccvrp, flags, code, words):
    actual, _, err = ccvrp("solve", PAPER, *PAPER_FLAGS, *QUICK, *flags)
    assert actual == code
    assert words in err


def test_inspect_lists_the_readable_sites_beside_the_problems(ccvrp, tmp_path):
    file = tmp_path / "sites.csv"
    file.write_text("id,lat,lon,demand\nA,-16.8,179.9,3\nB,-16.7,179.8,many\n")
    code, out, err = ccvrp("inspect", file, "--depot", "-16.9,179.9", "--json")
    data = json.loads(out)
    assert code == 2
    assert [(site["id"], site["lat"], site["demand"]) for site in data["sites"]] == [("A", -16.8, 3)]
    assert data["depots"][0]["lat"] == -16.9
    assert [data["problems"][0][key] for key in ("severity", "row", "column")] == ["error", 3, "demand"]
    assert "--leave-out" in err


def test_rows_to_leave_out_may_be_given_by_several_flags(ccvrp, tmp_path):
    file = tmp_path / "sites.csv"
    file.write_text("id,x,y,demand\nA,1,1,3\nB,1,2,many\nC,1,3,some\nD,2,2,1\n")
    code, out, _ = ccvrp("inspect", file, "--depot", "0,0", "--leave-out", "3", "--leave-out", "4,5", "--json")
    assert (code, [site["id"] for site in json.loads(out)["sites"]]) == (0, ["A"])


def test_a_missing_file_is_a_problem_in_the_json_too(ccvrp, tmp_path):
    code, out, _ = ccvrp("inspect", tmp_path / "none.csv", "--json")
    assert code == 2
    assert "cannot be read" in json.loads(out)["problems"][0]["message"]


@pytest.mark.parametrize(("kind", "wait"), [("EUC_2D", 1 + 3), ("EXACT_2D", 2**0.5 + 2.5)])
def test_a_vrplib_file_brings_its_fleet_depot_and_rounding(ccvrp, tmp_path, kind, wait):
    file = tmp_path / "tiny.vrp"
    file.write_text(VRP.format(kind))
    _, out, _ = ccvrp("solve", file, *QUICK, "--json")
    assert json.loads(out)["plans"][0]["total_wait_min"] == pytest.approx(wait)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2 0 2.5", "2 0 x", "Line 7"),
        ("2 5\n", "", "Node 2"),
        ("CAPACITY : 5", "", "no CAPACITY"),
        ("{}", "GEO", "GEO"),
    ],
)
def test_a_faulty_vrplib_file_is_refused_with_the_place(ccvrp, tmp_path, old, new, words):
    file = tmp_path / "tiny.vrp"
    file.write_text(VRP.replace(old, new).format("EUC_2D"))
    code, _, err = ccvrp("solve", file, *QUICK)
    assert code == 2
    assert words in err
