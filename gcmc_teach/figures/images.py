"""A rendered picture as a small PNG, and as a notebook's output."""

from base64 import b64encode
from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image

from gcmc_teach.figures.units import SCREEN_WIDTH


def encode(image: Image.Image) -> bytes:
    """A PNG of 256 colours, which is a third of the size and quicker to compress."""
    small = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    palette = np.array(small.getpalette()).reshape(-1, 3)
    palette[palette.min(axis=1) >= 252] = 255  # averaging would leave the paper off-white
    small.putpalette(palette.ravel().tolist())
    file = BytesIO()
    small.save(file, "png", compress_level=4)
    return file.getvalue()


def show_picture(
    image: Image.Image, alternatives: dict[str, Any], description: str, **notes: str
) -> None:
    """Send the notebook one output: the picture, along with its other representations.

    The `notes` are stored in its metadata.
    """
    from IPython.display import display

    bundle = {"image/png": b64encode(encode(image)).decode("ascii"), **alternatives}
    about = {"width": SCREEN_WIDTH, "alt": description, **notes}
    display(bundle, metadata={"image/png": about}, raw=True)
