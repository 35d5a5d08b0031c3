"""The limit on the threads of linear algebra."""

import pytest
import scipy.linalg  # noqa: F401
from threadpoolctl import threadpool_info, threadpool_limits

from gcmc_teach.runtime.cores import blas_threads


def threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.mark.parametrize(("most", "expected"), [(1, 1), (8, 2)])
def test_the_threads_of_blas_are_lowered_but_never_raised_and_then_restored(most, expected):
    with threadpool_limits(2, "blas"):
        if threads() != {2}:
            pytest.skip("this BLAS has no threads to limit")
        with blas_threads(most):
            assert threads() == {expected}
        assert threads() == {2}
