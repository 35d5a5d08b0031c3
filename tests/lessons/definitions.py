"""Lets a test run the plain code that a lesson shows."""

import ast

import nbformat

from tests.kernels import NOTEBOOKS


def definitions(stem):
    """A notebook's imports and functions, by name. Nothing else in it is run."""
    names = {}
    for cell in nbformat.read(NOTEBOOKS / f"{stem}.ipynb", as_version=4).cells:
        for part in ast.parse(cell.source).body if cell.cell_type == "code" else ():
            if isinstance(part, ast.Import | ast.ImportFrom | ast.FunctionDef):
                exec(ast.unparse(part), names)
    return names
