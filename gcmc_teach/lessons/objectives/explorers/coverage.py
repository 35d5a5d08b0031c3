"""Put up masts on the running example, and see which towns they reach."""

from gcmc_teach.constraints.base import Bag
from gcmc_teach.examples import example_graph
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.programs.instances import Clicked
from gcmc_teach.explorer.programs.states import breaches, set_view
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.runtime.words import set_text

#: For each town, the sites in range and its population in thousands.
TOWNS = {"bd": 7, "bf": 2, "cg": 9, "ef": 2, "fg": 4, "bde": 8, "bcdf": 6}


def _reached(chosen: Bag) -> int:
    return sum(people for sites, people in TOWNS.items() if chosen & set(sites))


def _draw(chosen: Bag) -> Scene:
    graph, towns, value = example_graph(), list(TOWNS), _reached(chosen)
    note = f"S = {set_text(chosen)} reaches {value} of the {sum(TOWNS.values())} thousand people."
    if clashes := breaches("independent_set", graph, chosen)["bad_edges"]:
        note += " But the masts at {} and {} interfere.".format(*clashes[0])
    scene = Scene(note, alarm=bool(clashes))
    left, right = scene.band([5, 4], 230)
    gains = {v: f"+{_reached(chosen | {v}) - value}" for v in graph if v not in chosen}
    title = "Click a site. Its number is what a mast there would add"
    set_view(left, "independent_set", graph, chosen, title=title, notes=gains)
    rows_view(
        right,
        ("sites in range", "thousands", "masts in range"),
        [(", ".join(sites), TOWNS[sites], len(chosen & set(sites))) for sites in towns],
        title="The towns, shaded if they are reached",
        levels=[float(bool(chosen & set(sites))) for sites in towns],
        colour="value",
        touch=lambda k: {"points": [vertex_tag(v) for v in towns[k]]},
    )
    return scene


def coverage_explorer(name: str, start: str) -> Explorer:
    """The explorer, which opens with masts at the sites `start`."""
    return Explorer(name, [Clicked("chosen", start, options=tuple(example_graph()))], _draw)
