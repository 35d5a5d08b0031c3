"""One folder for each lesson, whose `__init__.py` is the helper that the notebook imports.

A helper has a function `explorer()`, and any further explorer's name ends in `_explorer`. Beside it
are the lesson's `figures`, `explorers`, `exercises` and, if it has problems for credit, `credit`.
"""
