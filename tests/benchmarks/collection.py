"""How many of a folder's graphs solve within the default size limit, with hop weights."""

import gcmc_teach as gt
from gcmc_teach.families import hop_weights
from tests.benchmarks.harness import header, row

PATIENCE = 60


def _outcome(graph, weights, name):
    try:
        return gt.solve(graph, weights, name, time_limit=PATIENCE, progress=False).relaxation
    except gt.TooLargeError:
        return "too large"
    except gt.SolverError:
        return "out of time"
    except gt.InputError as error:
        if "no feasible set" not in str(error):
            raise
        return "no feasible set"


def collection(folders):
    paths = sorted(
        p for folder in folders for p in folder.rglob("*") if p.suffix in (".gr", ".gml")
    )
    graphs = [gt.read_graph(path) for path in paths]
    cases = [(graph, hop_weights(graph)) for graph in graphs]
    kinds = ("paper", "lean", "too large", "out of time", "no feasible set")
    header(f"{len(graphs)} graphs from files, {PATIENCE} s each at most", "constraint", *kinds)
    for name in gt.CONSTRAINTS:
        if name != "precedence":  # These graphs have no directions.
            outcomes = [_outcome(graph, weights, name) for graph, weights in cases]
            row(name, *map(outcomes.count, kinds))
