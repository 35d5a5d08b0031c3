"""The errors that the package raises on purpose, and its warnings."""

import inspect
import warnings

#: The last resort of an LP that is too large.
LARGER_LIMIT = "a larger size_limit (a million needs up to 1.4 GB)"


class InputError(ValueError):
    """The input is wrong or ambiguous, or no set is feasible.

    It is a `ValueError`. The message names the cause, and for a file the line.

    Examples
    --------
    >>> import gcmc_teach as gt, networkx as nx
    >>> try:
    ...     gt.cut_value(nx.path_graph(2), {(0, 1): 1}, {7})
    ... except gt.InputError as error:
    ...     print(error)
    unknown vertex 7 in the set
    """


class TooLargeError(ValueError):
    """The work would pass a size limit.

    It is a `ValueError`, and is raised before the memory is spent. The message says what to try.
    `solve` lists the limits.

    Examples
    --------
    >>> import gcmc_teach as gt, networkx as nx
    >>> try:
    ...     gt.brute_force(nx.path_graph(30), {(0, 1): 1}, "connected")
    ... except gt.TooLargeError as error:
    ...     print(error)
    brute force would try 2^30 sets, and stops at 24 vertices. Try solve_exact
    """


class SolverError(RuntimeError):
    """A solver failed or ran out of time, so there is no bound to report.

    It is a `RuntimeError`. A solve that was cut short is never passed off as a bound or an optimum.

    Examples
    --------
    >>> import gcmc_teach as gt, networkx as nx
    >>> try:
    ...     gt.solve(nx.cycle_graph(20), nx.complete_graph(20), "connected", time_limit=1e-9)
    ... except gt.SolverError as error:
    ...     print("time limit" in str(error))
    True
    """


def warn(message: str, kind: type[Warning] = UserWarning) -> None:
    """Give a warning that points at the nearest caller outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("gcmc_teach."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, kind, stacklevel=level)
