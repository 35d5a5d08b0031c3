import pytest

from gcmc_teach.exercises import bank, student
from tests.exercises import samples


@pytest.fixture
def sample_bank(monkeypatch):
    """A bank whose only file, for lesson 01, holds the samples."""
    files = {"exercises": {"problem": bank.Path(samples.__file__)}, "credit": {}}
    monkeypatch.setattr(bank, "_files", lambda name="exercises": files[name])
    monkeypatch.setattr(bank, "exercises_of", lambda _: samples.SAMPLES)
    monkeypatch.setattr(student, "_hints_shown", {})
    bank.locate.cache_clear()
    yield
    bank.locate.cache_clear()
