"""The room for words, the palette, and the small table."""

import numpy as np
import pytest

import gcmc_teach as gt
from gcmc_teach.figures import Table, palette
from gcmc_teach.figures.backend import outline
from gcmc_teach.figures.text import CHARACTERS, text_size


def inked_width(text, bold):
    points, codes = outline(text, bold, 0)
    return np.ptp(points[codes != 79, 0])  # 79 closes a path, and has no place


@pytest.mark.parametrize("bold", [False, True])
def test_the_table_of_widths_is_the_font_s(bold):
    for character in CHARACTERS:
        text = f"0{character}0"
        assert text_size(text, 1, bold)[0] == pytest.approx(inked_width(text, bold), abs=0.05), text
    for text in ("Lamberteschi", "Pr[v ∈ S] = 0.25", "Gödel, Erdős", "0: a, c, e\ndecides a"):
        assert text_size(text, 1, bold)[0] == pytest.approx(inked_width(text, bold), rel=0.04)


def test_no_quantity_is_told_apart_by_colour_alone():
    markers = {colour: marker for colour, marker, _ in palette.QUANTITIES.values()}
    assert len(set(markers.values())) == len(markers)


def test_unknown_names_are_refused():
    with pytest.raises(gt.InputError, match="unknown kind of quantity 'red'"):
        palette.line_style("red")
    with pytest.raises(gt.InputError, match="does not have 2 entries"):
        Table("ab", [[1]])


def test_a_table_is_stable_and_escapes_its_text():
    table = Table(["<b>", "p", "ok"], [(frozenset("ba"), -1e-9, np.True_)])
    assert repr(table).splitlines()[-1] == "{a, b}  0.000  yes"
    assert "&lt;b&gt;" in table._repr_html_()
