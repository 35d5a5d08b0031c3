"""`gcmc-teach solve` and `gcmc-teach assignments`, and what all the commands share."""

import json
import os
import signal
import subprocess
import sys

import networkx as nx
import pytest
from PIL import Image

import gcmc_teach as gt
from gcmc_teach.cli import main
from gcmc_teach.constraints import CONSTRAINTS

TOUR = "solve families.csv --weights hops --constraint connected"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that holds the tour's graph; give status, stdout, stderr."""
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.florentine_families_graph(), "families.csv", delimiter=",", data=False)

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_solve_prints_the_set_its_cut_the_bound_and_the_gap(run):
    status, out, err = run(TOUR)
    rows = {line[:13].strip(): line[13:] for line in out.splitlines()}
    assert (status, err) == (0, "")
    graph, chosen = nx.florentine_families_graph(), set(rows["set"].strip("{}").split(", "))
    assert nx.is_connected(graph.subgraph(chosen))
    hops = dict(nx.shortest_path_length(graph))
    assert sum(hops[u][v] for u in chosen for v in set(graph) - chosen) == int(rows["cut"]) == 163
    bound = float(rows["upper bound"].split()[0])
    assert bound >= 163
    assert rows["gap"] == f"{bound / 163 - 1:.2%}"


@pytest.mark.parametrize("method", ["paper", "certified"])
def test_vertices_are_forced_in_and_out(run, method):
    forced = "--force-in Pazzi --force-in Strozzi --force-out Peruzzi"
    chosen = set(json.loads(run(f"{TOUR} --method {method} {forced} --json")[1])["vertices"])
    assert {"Pazzi", "Strozzi"} <= chosen and "Peruzzi" not in chosen
    status, _, err = run(f"{TOUR} --method {method} --force-in pazzi")
    assert status == 2 and "'pazzi' in --force-in; the graph has 'Pazzi'" in err
    status, _, err = run(f"{TOUR} --method {method} --force-in Pazzi --force-out Pazzi")
    assert status == 2 and "both in and out" in err


def test_a_signed_file_is_solved_and_a_numbered_vertex_is_forced(run, tmp_path):
    (tmp_path / "spins.rudy").write_text("3 2\n1 2 4\n2 3 -1\n")
    line = "solve spins.rudy --weights spins.rudy --constraint independent_set --force-in 2"
    stored = json.loads(run(f"{line} --method certified --json")[1])
    assert (stored["vertices"], stored["value"], stored["is_optimal"]) == ([2], 3, True)
    assert "try --method certified" in run(line)[2]


def test_the_certified_method_proves_the_optimum_and_writes_it(run, tmp_path):
    status, out, err = run(f"{TOUR} --method certified --output set.csv --plot set.png")
    assert (status, err) == (0, "")
    assert out.endswith("cut          163\nupper bound  163\ngap          0.00% (proved optimal)\n")
    assert (tmp_path / "set.csv").read_text().splitlines()[1].endswith('1,"proof","certified",1')
    assert Image.open(tmp_path / "set.png").width > 1000
    stored = json.loads(run(f"{TOUR} --method certified --gap 50% --at-most 3 --json")[1])
    assert (stored["stopped"], len(stored["vertices"])) == ("gap", 3)
    assert 0 < stored["gap"] <= 0.5


@pytest.mark.parametrize(
    "options", ["--gap 0.1", "--gap=-1 --method certified", "--relaxation lean --method certified"]
)
def test_an_option_of_the_other_method_or_a_negative_gap_is_refused(run, options):
    status, _, err = run(f"{TOUR} {options}")
    assert status == 2
    assert options[:5] in err


def test_json_output_and_plot(run, tmp_path):
    status, out, _ = run(f"{TOUR} --json --relaxation lean --seed 3 --output r.json --plot r.png")
    result = json.loads(out)
    assert (status, result["relaxation"]) == (0, "lean")
    assert result["upper_bound"] / 2 <= result["value"] <= 163 <= result["upper_bound"]
    assert json.loads((tmp_path / "r.json").read_text()) == result
    with Image.open(tmp_path / "r.png") as picture:
        assert len(picture.getcolors(2**24)) > 100


@pytest.mark.parametrize(("name", "start"), [("r.svg", b"<?xml"), ("r.PDF", b"%PDF")])
def test_a_plot_has_the_format_of_its_name(run, tmp_path, name, start):
    assert run(f"{TOUR} --relaxation lean --plot {name}")[0] == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_weights_and_decomposition_come_from_files(run, tmp_path):
    (tmp_path / "g.gr").write_text("p tw 3 2\n1 2\n2 3\n")
    (tmp_path / "g.td").write_text("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n")
    (tmp_path / "w.csv").write_text("u;v;w\n1;2;0,5\n1;3;4\n")
    line = "solve g.gr --weights w.csv --decomposition g.td --constraint independent-set --json"
    result = json.loads(run(line)[1])
    assert (result["vertices"], result["value"]) == ([1], 4.5)


def test_precedence_reads_each_row_as_an_arc(run, tmp_path):
    (tmp_path / "arcs.csv").write_text("from,to\nb,a\n")
    line = "solve arcs.csv --weights hops --constraint precedence --json"
    assert json.loads(run(line)[1])["vertices"] == ["b"]


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("", 2, "required"),
        ("solve families.csv", 2, "--weights"),
        (TOUR.replace("families", "absent"), 2, "absent.csv: no such file"),
        (TOUR.replace("connected", "round"), 2, "unknown constraint 'round'"),
        (TOUR.replace("families", "unsure"), 2, "--header or --no-header"),
        (TOUR.replace("hops", "w.csv"), 2, "is negative (-1)"),
        (TOUR.replace("families.csv", "long.gr"), 1, "--weights hops"),
        (f"{TOUR} --seed -1", 2, "whole number"),
        (f"{TOUR} --time-limit nan", 2, "positive number"),
        (f"{TOUR} --time-limit 1e-9", 1, "time limit"),
        (f"{TOUR} --size-limit 5", 1, "--size-limit"),
        (TOUR.replace("families", "wide"), 1, "Python's gcmc_teach.solve_exact"),
        (f"{TOUR} --decomposition w.csv", 2, "'s td"),
        ("lab one two", 2, "unrecognized arguments: two"),
    ],
)
def test_a_failure_is_one_line_and_a_status(run, tmp_path, line, status, words):
    (tmp_path / "unsure.csv").write_text("Person,Friend\nAda,Bo\n")
    (tmp_path / "w.csv").write_text("Medici,Pazzi,-1\n")
    (tmp_path / "long.gr").write_text("p tw 5000 0\n")
    nx.write_edgelist(nx.complete_graph(30), "wide.csv", delimiter=",", data=False)
    actual, out, err = run(line)
    assert (actual, out, err.count("\n")) == (status, "", 1)
    assert err.startswith("gcmc-teach: error: ") and words in err


def test_the_advice_of_an_error_works(run, tmp_path):
    (tmp_path / "g.csv").write_text("u,v\nv,w\n")
    line = "solve g.csv --weights w.csv --constraint connected --json"
    (tmp_path / "w.csv").write_text("u,v\nv,w\n")
    assert "--weights-header or --no-weights-header" in run(line)[2]
    assert json.loads(run(f"{line} --no-weights-header")[1])["value"] == 2
    assert json.loads(run(f"{line} --weights-header")[1])["value"] == 1


def test_the_code_page_is_asked_about(run, tmp_path):
    (tmp_path / "g.csv").write_bytes("Zoë,Bo\n".encode("cp1252"))
    status, _, err = run(line := TOUR.replace("families", "g"))
    assert status == 2 and "--encoding cp1252" in err
    assert run(f"{line} --encoding cp1252")[0] == 0


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--output mine.csv", "--overwrite"),
        ("--plot mine.png", "--overwrite"),
        ("--output families.csv --overwrite", "input files"),
        ("--output r.xlsx", ".csv or .json"),
        ("--plot r.gif", ".png, .svg or .pdf"),
        ("--plot absent/r.png", "no directory"),
    ],
)
def test_a_bad_target_is_refused_before_the_solve(run, tmp_path, monkeypatch, option, words):
    monkeypatch.setattr(gt, "solve", lambda *_, **__: pytest.fail("the solve began"))
    for name in ("mine.csv", "mine.png"):
        (tmp_path / name).write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, err = run(f"{TOUR} {option}")
    assert status == 2 and words in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_overwrite_replaces_a_file(run, tmp_path):
    (tmp_path / "r.csv").write_text("old")
    assert run(f"{TOUR} --relaxation lean --output r.csv --overwrite")[0] == 0
    assert len((tmp_path / "r.csv").read_text().splitlines()) == 1 + 15


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe and SIGINT")
def test_ctrl_c_exits_cleanly(tmp_path):
    os.mkfifo(tmp_path / "families.csv")
    with (
        subprocess.Popen(
            [sys.executable, "-m", "gcmc_teach", *TOUR.split()],
            cwd=tmp_path,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
        open(tmp_path / "families.csv", "w"),  # returns once the command is reading
    ):
        process.send_signal(signal.SIGINT)
        err = process.communicate(timeout=60)[1]
    assert (process.returncode, err) == (130, "gcmc-teach: interrupted\n")


def test_help_names_every_constraint_and_loads_no_drawing_or_jupyter():
    command = [sys.executable, "-X", "importtime", "-m", "gcmc_teach", "solve", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert all(name in done.stdout for name in CONSTRAINTS)
    assert not any(name in done.stderr for name in ("matplotlib", "jupyter", "ipywidgets"))


def test_assignments_writes_a_course_once(run, tmp_path):
    status, out, _ = run("assignments course --seed 7")
    assert status == 0 and "course" in out
    assert (tmp_path / "course" / "nbgrader_config.py").is_file()
    status, _, err = run("assignments course")
    assert status == 2 and "exists" in err


def test_assignments_passes_its_seed_on(run, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "gcmc_teach.assignments.write_course", lambda *args, seed: calls.append((*args, seed)) or []
    )
    run("assignments course --seed 7")
    assert calls == [("course", 7)]


def test_limits_on_the_size(run):
    result = json.loads(run(f"{TOUR} --at-least 2 --at-most 3 --json")[1])
    assert (result["constraint"], len(result["vertices"])) == ("connected, 2 to 3", 3)
    status, _, err = run(f"{TOUR} --at-least 16")
    assert status == 2 and "--at-least is 16, but the graph has only 15 vertices" in err
    assert "whole number" in run(f"{TOUR} --at-most -1")[2]
