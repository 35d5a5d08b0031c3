"""What is left of release 9c1f520: the files that it stored, and its commit if git has that."""

import subprocess
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.kernels import ROOT

COMMIT = "9c1f520"
STORED = Path(__file__).with_name("stored")


def _git(*arguments):
    """What git prints. The test is skipped where there is no history."""
    try:
        return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs git, and the commits of the releases")


def released(path, commit=COMMIT):
    """The bytes of a file in that commit."""
    return _git("show", f"{commit}:{path}")


def released_package(folder, commit=COMMIT):
    """Unpack that commit's package in the folder."""
    ZipFile(BytesIO(_git("archive", "--format=zip", commit, "gcmc_teach"))).extractall(folder)
