"""Settings for the whole suite, the notebooks included."""

import os
import tempfile

import pytest

from tests.kernels import ROOT, kernel_environment


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--screenshots", metavar="DIR", help="where tests/browser saves screenshots")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    config.add_cleanup(profile.cleanup)
    os.environ.update(kernel_environment(profile.name))
    config.option.nbval_sanitize_with = str(ROOT / "tests" / "sanitize.cfg")
    # A notebook's cells share a kernel, so xdist must keep them on one worker.
    if getattr(config.option, "dist", "no") == "load":
        config.option.dist = "loadscope"
