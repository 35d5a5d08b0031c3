"""A stored picture's panels one under another, which a phone shows in place of the whole."""

from html import escape
from pathlib import Path

from PIL import Image, ImageOps

from docs.publish.blocks import Picture
from gcmc_teach.figures.units import SCREEN_WIDTH


def stacked(picture: Picture, site: Path, up: str) -> str:
    """Each panel is a window on the one file, without the blank paper round it."""
    with Image.open(site / picture.file) as file:
        ink = ImageOps.invert(file.convert("L"))
    image = f'<image href="{up}{picture.file}" width="{ink.width}" height="{ink.height}"/>'
    parts = [f"<b>{escape(picture.heading)}</b>"] * bool(picture.heading)
    for panel in picture.panels.split(", "):
        box = [round(int(edge) * ink.width / 1000) for edge in panel.split()]
        if inked := ink.crop(box).getbbox():
            left, top = box[0] + inked[0], box[1] + inked[1]
            width, height = inked[2] - inked[0], inked[3] - inked[1]
            wide = round(width * SCREEN_WIDTH / ink.width)
            parts.append(
                f'<div style="--gcmc-width:{wide}">'
                f'<svg viewBox="{left} {top} {width} {height}">{image}</svg></div>'
            )
    named = f'role="img" aria-label="{escape(picture.alt)}"'
    return f'<div class="panels" {named}>{"".join(parts)}</div>'
