"""Builds the site, the book, the problem sheets and the slides: `python -m docs.publish`."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STATIC = Path(__file__).with_name("static")
MODULES = ROOT / "node_modules"
KATEX = MODULES / "katex" / "dist"
TITLE = "Max-Cut under Graph Constraints"
AUTHOR = "The gcmc_teach contributors"
