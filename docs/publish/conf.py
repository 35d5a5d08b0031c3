"""Sphinx's settings. `pages.py` writes the sources."""

from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

from docs.publish import AUTHOR, TITLE

project = html_title = TITLE
copyright = f"{AUTHOR}, under the MIT licence"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_dmath_allow_labels = False
myst_heading_anchors = 4

smartquotes = False
default_role = "code"
# A type such as "collection of vertices" is words, in which Sphinx must not look for names.
napoleon_use_param = napoleon_use_keyword = napoleon_use_rtype = False
napoleon_custom_sections = [("Attributes", "params_style")]
autodoc_typehints = "none"
autodoc_member_order = "bysource"
python_maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_theme_options = {
    "light_css_variables": {"color-brand-primary": "#005f96", "color-brand-content": "#005f96"},
    "dark_css_variables": {"color-brand-primary": "#7cc4f0", "color-brand-content": "#7cc4f0"},
    "top_of_page_buttons": [],
}
html_copy_source = False
html_use_index = False
html_math_renderer = "katex"
html_css_files = ["katex/katex.min.css", "scene/scene.css", "figure.css", "site.css"]
html_js_files = [
    ("katex/katex.min.js", {"defer": "defer"}),
    ("formulas.js", {"defer": "defer"}),
    ("site.js", {"type": "module"}),
]


def _formula(writer: HTML5Translator, node: nodes.Element) -> None:
    kind = "block" if isinstance(node, nodes.math_block) else "inline"
    writer.body.append(f'<span class="math {kind}">{escape(node.astext())}</span>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("katex", (_formula, None), (_formula, None))
