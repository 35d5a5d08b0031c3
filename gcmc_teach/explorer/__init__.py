"""What a reader touches: controls, and the pictures that answer them."""

from gcmc_teach.explorer.controls import (
    Choice,
    Request,
    Slider,
    Step,
    TextBox,
    Toggle,
    Upload,
    UploadedFile,
    instance_controls,
)
from gcmc_teach.explorer.explorer import INTEGRAL_NOTE, Explorer

__all__ = [
    "Choice",
    "Explorer",
    "INTEGRAL_NOTE",
    "Request",
    "Slider",
    "Step",
    "TextBox",
    "Toggle",
    "Upload",
    "UploadedFile",
    "instance_controls",
]
