"""Formulas become MathML, and nothing that a student types can run or fetch."""

import re
from html.parser import HTMLParser

import pytest

from gcmc_teach.assignments.typesetting import pictures, typeset, typeset_plain
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Proof

NOT_TEXT = [
    "<script>window.ran = 1</script>",
    'a <img src="picture.png" onerror="window.ran = 1"> b',
    "<style>body { display: none }</style>",
    "![picture](picture.png) [link](javascript:window.ran=1)",
    r"$\text{<img src=picture.png onerror='window.ran=1'>}$",
    r"$\text{&lt;script&gt;}$ $\href{javascript:window.ran=1}{x}$",
    r"$\style{background:url(picture.png)}{x} \color{white}{y} \hspace{-99em} \class{a}{b}$",
    '```" onmouseover="window.ran=1\ncode\n```',
    "\ue0000\ue001 &#xe000;7&#xe001;",
]


def parsed(html):
    """The tags, the attributes and the text."""
    tags, attributes, text, parser = set(), set(), [], HTMLParser()
    parser.handle_starttag = lambda tag, pairs: (tags.add(tag), attributes.update(dict(pairs)))
    parser.handle_data = text.append
    parser.feed(html)
    return tags, attributes, "".join(text)


@pytest.mark.parametrize("text", NOT_TEXT)
@pytest.mark.parametrize("show", [typeset, typeset_plain])
def test_text_stays_text(show, text):
    tags, attributes, _ = parsed(show(text))
    assert {tag for tag in tags if tag[0] != "m"} <= {"p", "pre", "code"}
    assert attributes <= {"display"}


@pytest.mark.parametrize(
    ("text", "shown", "formulas"),
    [
        (r"$a_1 < b_1$ and $a*b*c$", "a1<b1 and a*b*c", 2),
        ("So\n$$\n\\frac12\n- x\n$$\ndone", "So\n12−x\ndone", 1),
        (r"\(x \le y\) and \[z\]", "x≤y and z", 2),
        (r"\begin{aligned} a &= b \\ &= c \end{aligned}", "a=b=c", 1),
        (r"$\newcommand{\cut}[1]{c(#1)}$then $\cut{S}$", "then c(S)", 1),
        (r"`$x$` costs \$5 or \$6", "$x$ costs $5 or $6", 0),
        ("one $\n\ntwo $x$", "one $\ntwo x", 1),
        ("$x^$ and <b>so</b> on", "$x^$ and <b>so</b> on", 0),
    ],
)
def test_formulas_are_found_as_people_type_them(text, shown, formulas):
    html = typeset(text)
    assert (parsed(html)[2].strip(), html.count("<math")) == (shown, formulas)


def test_a_formula_that_would_never_end_is_shown_as_typed():
    for tex in (r"$\def\a#1{\a{#1#1}}\a{x}$", "$" + "{" * 2000 + "x" + "}" * 2000 + "$"):
        assert parsed(typeset(tex))[2].strip() == tex


def test_only_a_plain_image_is_shown():
    html = pictures({"a.png": {"image/png": 'AA"><b>\n'}, "b.svg": {"image/svg+xml": "<svg/>"}})
    assert re.findall(r'src="(.*?)"', html) == ["data:image/png;base64,AAb"]
    assert "a file of type svg" in html


def test_every_formula_of_the_courses_proofs_is_typeset():
    exercises = [x for m in bank.modules() for x in (*bank.exercises_of(m), *bank.credit_of(m))]
    for proof in (x for x in exercises if isinstance(x, Proof)):
        for text in (proof.context, proof.prompt, proof.explanation, *proof.rubric):
            assert not re.findall(r"[$\\].{0,20}", parsed(typeset(proof.fill(text)))[2]), proof.id
