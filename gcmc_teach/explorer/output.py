"""What a cell stores for a widget, so that the notebook still shows it with no kernel."""

import re
from base64 import b64encode
from html import escape
from typing import Any

from PIL import Image

from gcmc_teach.figures import images
from gcmc_teach.figures.units import SCREEN_WIDTH

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
#: The spare picture's output. A stored lesson has no widget in it, so it keeps this empty.
SPARE = re.compile(r'<span class="gcmc-spare">.*</span>', re.DOTALL)
EMPTY_SPARE = '<span class="gcmc-spare"></span>'

# JupyterLab prefers a saved widget to the picture beside it, even when the widget's kernel has
# gone, and then shows only "model not found". These rules put a spare picture in that place.
_LIVE = ".gcmc-explorer, .gcmc-work"
_DEAD = f".jp-OutputArea-child:has(> .jp-OutputArea-output.lm-Panel):not(:has({_LIVE}))"
_RULES = (
    f"{_DEAD}:has(+ * .gcmc-spare) {{ display: none }}"
    f"{_DEAD} + * .gcmc-spare > :not(style) {{ display: block !important }}"
)
# In a dark theme a still picture has its lightness turned over, and keeps its hues.
DARK_STILLS = (
    f'[data-jp-theme-light="false"] .jp-OutputArea img[width="{SCREEN_WIDTH}"] '
    "{ filter: invert(0.93) hue-rotate(180deg) }"
)


def show_widget(widget: Any, name: str, still: Image.Image, description: str) -> None:
    """Display a widget of the class `gcmc-explorer`, with a still picture to stand in for it."""

    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    images.show_picture(still, {"text/plain": name, WIDGET_VIEW: view}, description)
    source = "data:image/png;base64," + b64encode(images.encode(still)).decode("ascii")
    image = (
        f'<img style="display:none" width="{SCREEN_WIDTH}" alt="{escape(description)}" '
        f'src="{source}">'
    )
    show_spare(image)


def show_spare(hidden: str) -> None:
    """Display a hidden HTML element, which appears if the widget just above it has died."""
    from IPython.display import display

    spare = EMPTY_SPARE.replace("><", f"><style>{_RULES}{DARK_STILLS}</style>{hidden}<")
    display({"text/html": spare}, raw=True)
