"""The options of the `gcmc-teach` command."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from typing import Any, NoReturn

from gcmc_teach.cli.teaching_arguments import add_teaching_commands

#: JupyterLab's common options that take no value, so that a word after one is DIR.
_SWITCHES = {"--no-browser", "--allow-root", "--debug", "-y"}
_FORMATS = "edges, matrix, graphml, gml, gexf, json, pajek, mtx, dimacs, gr, rudy"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"gcmc-teach: error: {message} (see {self.prog} --help)\n")


def _positive(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number, not {text!r}")
    return value


def _share(text: str) -> float:
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a share such as 0.01 or 1%, not {text!r}")
    return value


def _count(text: str) -> int:
    return math.ceil(_positive(text))


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _add_solve(solve: argparse.ArgumentParser) -> None:
    solve.add_argument(
        "graph",
        metavar="GRAPH",
        help="an edge list or matrix (text or .xlsx), or a GraphML, GML, GEXF, JSON, "
        "Pajek, Matrix Market, DIMACS, PACE or rudy file; it may be compressed with gzip",
    )
    solve.add_argument(
        "--weights",
        required=True,
        metavar="FILE|hops",
        help="a file of weights in any of those formats, or 'hops' for hop distances",
    )
    rule = solve.add_mutually_exclusive_group(required=True)
    rule.add_argument(
        "--constraint",
        metavar="NAME",
        help="independent_set, vertex_cover, dominating_set, connected, "
        "connected_dominating_set, triangle_matching or precedence",
    )
    rule.add_argument(
        "--formula", metavar="TEXT", help="a constraint of your own, such as 'connected(V - S)'"
    )
    solve.add_argument(
        "--at-least", type=_seed, default=0, metavar="K", help="the fewest vertices in the set"
    )
    solve.add_argument("--at-most", type=_seed, metavar="K", help="the most vertices in the set")
    for side, verb in (("in", "must"), ("out", "must not")):
        solve.add_argument(
            f"--force-{side}",
            action="append",
            default=[],
            metavar="V",
            help=f"a vertex that the set {verb} hold; repeat the option for more",
        )
    add = solve.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    add("--output", metavar="FILE", help="also write the result, as .csv or .json")
    add("--plot", metavar="FILE", help="draw the result, as .png, .svg or .pdf")
    add("--overwrite", action="store_true", help="let --output and --plot replace a file")

    add = solve.add_argument_group("solving").add_argument
    add(
        "--method",
        choices=("paper", "certified"),
        default="paper",
        help="the paper's algorithm, or a search that proves the optimum (default: paper)",
    )
    add("--gap", type=_share, metavar="SHARE", help="for certified: stop at this gap, as 0.01")
    add(
        "--relaxation",
        choices=("auto", "paper", "lean"),
        default="auto",
        help="the LP: lean is smaller, and its bound weaker (default: auto)",
    )
    add("--decomposition", metavar="FILE", help="a PACE .td file to use instead of finding one")
    add("--seed", type=_seed, default=0, metavar="N", help="for the rounding (default: 0)")
    add(
        "--time-limit",
        type=_positive,
        metavar="SECONDS",
        help="paper gives up after this long, and certified reports its best (default for it: 60)",
    )
    add(
        "--size-limit",
        type=_count,
        metavar="N",
        help="the most columns of the LP, or for certified, combinations in the tables",
    )

    _add_reading(solve.add_argument_group("reading, for a file that is ambiguous").add_argument)


def _add_reading(add: Callable[..., object]) -> None:
    column = {"metavar": "COLUMN"}
    twinned: dict[str, tuple[str, dict[str, Any]]] = {
        "source": ("the column of GRAPH with one end, by name or by number from 0", column),
        "target": ("the column of GRAPH with the other end", column),
        "header": (
            "whether the first row of GRAPH names its columns",
            {"action": argparse.BooleanOptionalAction},
        ),
        "separator": (
            "the character between the cells of GRAPH, or 'tab'",
            {"metavar": "C", "type": lambda text: "\t" if text in ("tab", "\\t") else text},
        ),
        "sheet": ("the sheet of GRAPH, if it is a workbook", {"metavar": "NAME"}),
        "format": (f"of GRAPH: {_FORMATS}", {"metavar": "NAME", "choices": _FORMATS.split(", ")}),
    }
    for name, (text, options) in twinned.items():
        add(f"--{name}", help=text, **options)
        add(f"--weights-{name}", help="the same, of the weights", **options)
    add("--weight", help="the column, or the attribute of an edge, with the weights", **column)
    add(
        "--unweighted",
        action="store_const",
        const=False,
        dest="weight",
        help="each pair in the file of weights weighs 1",
    )
    add(
        "--repeated",
        choices=("sum", "once", "mean", "min", "max"),
        metavar="RULE",
        help="for the weights of a pair that is listed again: sum, once, mean, min or max",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="of the weights: a point or a comma")
    add("--encoding", metavar="NAME", help="of every file that has no byte-order mark, as cp1250")


def _add_work(work: argparse.ArgumentParser) -> None:
    actions = work.add_subparsers(dest="action", required=True, title="actions")
    for name, summary in {
        "status": "list what is solved, tried and untouched, and what comes next",
        "save": "write your answers, proofs and added cells to one file",
        "restore": "put the work in such a file back into the lessons",
        "update": "carry your work into the installed release's lessons, and keep backups",
    }.items():
        action = actions.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        if name in ("save", "restore"):
            action.add_argument("file", metavar="FILE", help="the saved work, such as work.json")
        if name == "save":
            action.add_argument("--overwrite", action="store_true", help="replace FILE")
        where = "your notebooks (default: this folder if it has lessons, or else gcmc-course)"
        action.add_argument("directory", nargs="?", metavar="DIR", help=where)


def _version() -> str:
    try:
        return f"gcmc-teach {version('gcmc-teach')}"
    except PackageNotFoundError:
        return "gcmc-teach (not installed)"


def parse(argv: list[str]) -> argparse.Namespace:
    parser = _Parser(prog="gcmc-teach", description="A course on Max-Cut under Graph Constraints.")
    parser.add_argument("--version", action="version", version=_version())
    commands = parser.add_subparsers(dest="command", required=True, title="commands")

    def command(name: str, summary: str, **options: Any) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        return commands.add_parser(name, help=summary, description=description, **options)

    lab = command(
        "lab",
        "open the course in JupyterLab",
        usage="gcmc-teach lab [DIR] [JupyterLab's options]",
        epilog="Other options go to JupyterLab, as in: gcmc-teach lab --no-browser --port 9000",
    )
    lab.add_argument(
        "directory",
        nargs="?",
        metavar="DIR",
        help="where to copy the notebooks; a file that you changed is never overwritten "
        "(default: gcmc-course)",
    )
    _add_work(command("work", "see your progress, and save, restore or update your notebooks"))
    _add_solve(command("solve", "find a feasible set with a large cut, and a bound on the best"))
    add_teaching_commands(command, _seed)
    jupyter: list[str] = []
    if argv[:1] == ["lab"]:
        argv, jupyter = _split_lab(argv[1:])
    return parser.parse_args(argv, argparse.Namespace(jupyter=jupyter))


def _split_lab(words: list[str]) -> tuple[list[str], list[str]]:
    """Our arguments and JupyterLab's. argparse would take the 9000 of `--port 9000` for DIR."""
    ours, theirs, is_value = ["lab"], [], False
    for word in words:
        if word in ("-h", "--help") or not (is_value or word.startswith("-")):
            ours.append(word)
        elif word != "--":
            theirs.append(word)
        is_value = word.startswith("-") and "=" not in word and word not in {*_SWITCHES, "--"}
    return ours, theirs
