"""What `gcmc-teach solve` says of its files, and the flags that settle them."""

import json
import re
import shlex
from pathlib import Path

import pytest

from gcmc_teach.cli import main
from tests.files.test_exchange import workbook
from tests.kernels import ROOT

ROADS = "road,here,there,cars,vans\nP,a,b,7,2\nQ,b,c,8,3\n"


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.csv").write_text(ROADS)
    (tmp_path / "path.txt").write_text("a b\nb c\n")

    def solve(line):
        return main(
            ["solve", "--constraint", "connected", *shlex.split(line)]
        ), *capsys.readouterr()

    return solve


def test_each_question_names_its_flags_and_the_answer_says_what_was_read(solve):
    line = "roads.csv --weights roads.csv"
    assert solve(line)[2].endswith(
        "4 'vans'; choose by name or number, with --source and --target\n"
    )
    line += " --source here --target 2"
    assert solve(line)[2].endswith("with --weight. If each pair weighs 1, say --unweighted\n")
    assert "each pair weighs 1): 2 weighted pairs" in solve(f"{line} --unweighted")[1]
    line += " --weight vans"
    assert solve(line)[1].splitlines()[:2] == [
        "graph        roads.csv (edge list, columns 'here' and 'there'): 3 vertices, 2 edges",
        "weights      roads.csv (edge list, columns 'here' and 'there', weights from column "
        "'vans'): 2 weighted pairs, of total 5",
    ]
    status, out, err = solve(f"{line} --json")
    assert (status, err, json.loads(out)["value"]) == (0, "", 5)
    assert "roads" not in out


def test_a_second_file_has_flags_of_its_own(solve):
    line = "path.txt --weights roads.csv --json"
    assert "--weights-source and --weights-target" in solve(line)[2]
    out = solve(f"{line} --weights-source here --weights-target there --weight cars")[1]
    assert json.loads(out)["value"] == 15


def test_the_separator_and_repeated_pairs_have_flags(solve):
    Path("lines.txt").write_text("a,1|b|3\nb|a,1|4\n")
    line = "lines.txt --weights lines.txt --json"
    assert '--separator "|"' in solve(line)[2]
    assert "--repeated sum, --repeated mean" in solve(f"{line} --separator '|'")[2]
    assert json.loads(solve(f"{line} --separator '|' --repeated sum")[1])["value"] == 7


def test_one_workbook_holds_both(solve, tmp_path):
    sheets = {"the graph": [("a", "b"), ("b", "c")], "flows": [("a", "c", 4)]}
    workbook(tmp_path / "w.xlsx", **sheets)
    line = "w.xlsx --weights w.xlsx"
    assert '--sheet "the graph" or --sheet "flows"' in solve(line)[2]
    out = solve(f'{line} --sheet "the graph" --weights-sheet flows')[1]
    assert "(sheet 'flows', edge list" in out and "cut          4\n" in out


def test_hop_distances_have_no_column(solve):
    assert "weights      hop distances: 3 weighted pairs" in solve("path.txt --weights hops")[1]
    assert solve("path.txt --weights hops --weight cars")[0] == 2


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"))


def test_the_manuals_sessions_are_what_the_command_prints(solve, capsys):
    Path("roads.csv").write_text(blocks("command-line.md", "text")[0])
    assert (sessions := blocks("command-line.md", "console"))
    for session in sessions:
        line, printed = session.split("\n", 1)
        main(shlex.split(line)[2:])
        assert "".join(capsys.readouterr()) == printed


def test_the_manuals_example_of_reading_runs(solve, capsys):
    (example,), (roads, question, _) = blocks("files.md", "python"), blocks("files.md", "text")
    Path("roads.csv").write_text(roads)
    exec(example, {})
    assert f"# {capsys.readouterr().out}" in example
    with pytest.raises(ValueError, match=re.escape(question.strip())):
        exec(example.replace(', weight="cars"', ""), {})
