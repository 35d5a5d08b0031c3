"""The reference's pages, which Sphinx fills from the docstrings."""

import inspect
import pkgutil

import gcmc_teach

#: Each page's title and names. A name that ends in a dot stands for all of a module's `__all__`.
_PAGES = {
    "Solving": "solve solve_certified solve_softened solve_layered solve_submodular solve_exact "
    "brute_force maximise_linear cut_value lp_size build_lp",
    "Results": "Result certified.CertifiedResult certified.Multipliers softened.SoftResult "
    "layered.LayeredResult layered.result.PieceResult submodular.SubmodularResult exact.Optimum "
    "tables.linear.LinearOptimum lp.size.LPSize",
    "The board": "explore explorer.board.widget.Board",
    "Constraints and terms": "constraints.names.CONSTRAINTS Constraint Formula Sized "
    "check_constraint checker.Counterexample submodular.coverage",
    "Decompositions": "decompose balance TreeDecomposition decomposition.Violation",
    "Instances and files": "families. read_graph read_weights read_decomposition "
    "write_decomposition write_result",
    "Exercises and work": "exercises. work.",
    "Errors": "InputError TooLargeError SolverError",
}


def _expanded(names: str) -> list[str]:
    full = []
    for name in (f"gcmc_teach.{name}" for name in names.split()):
        members = pkgutil.resolve_name(name[:-1]).__all__ if name.endswith(".") else [""]
        full += [name + member for member in members]
    return full


def _directive(name: str) -> str:
    thing = pkgutil.resolve_name(name)
    if inspect.isclass(thing) and not issubclass(thing, Exception):
        return f".. autoclass:: {name}\n   :members:\n   :inherited-members: VBox, tuple"
    kind = "exception" if inspect.isclass(thing) else "function" if callable(thing) else "data"
    return f".. auto{kind}:: {name}"


def reference_pages() -> dict[str, str]:
    """The text of each page, by its file's name."""
    pages = {title: _expanded(names) for title, names in _PAGES.items()}
    covered = {name.rpartition(".")[2] for names in pages.values() for name in names}
    if missing := set(gcmc_teach.__all__) - covered:
        raise SystemExit(f"docs/publish/reference.py has no page for {', '.join(sorted(missing))}")
    return {
        f"reference/{title.lower().replace(' ', '-')}.md": "\n\n".join(
            [f"# {title}", "```{eval-rst}", *map(_directive, names), "```"]
        )
        for title, names in pages.items()
    }
