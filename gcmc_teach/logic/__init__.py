"""Constraints that are stated as a formula, and compiled to a dynamic program (lesson 16)."""

from gcmc_teach.logic.formula import Formula

__all__ = ["Formula"]
