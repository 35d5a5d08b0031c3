"""Draw the README's picture with the tour's own figure: `python -m tests.picture`."""

import gcmc_teach as gt
from gcmc_teach.families import hop_weights
from gcmc_teach.figures import to_png
from gcmc_teach.lessons import tour
from tests.kernels import ROOT


def main():
    graph = tour.florentine_families()
    result = gt.solve(graph, hop_weights(graph), "connected")
    picture = ROOT / "docs" / "cut-probabilities.png"
    picture.write_bytes(to_png(tour.cut_probabilities_figure(result)))
    print(f"wrote {picture.name} ({picture.stat().st_size // 1000} kB)")


if __name__ == "__main__":
    main()
