"""The JSON of a certified result keeps the fields that release ea7a462 wrote."""

import json
from pathlib import Path

from gcmc_teach.cli import main

SAMPLE = Path(__file__).with_name("stored") / "ea7a462" / "results"


def test_a_certified_result_is_written_with_the_same_fields_types_and_values(tmp_path, monkeypatch):
    monkeypatch.chdir(SAMPLE)
    solve = "solve graph.csv --weights weights.csv --constraint independent_set --method certified"
    assert main([*solve.split(), "--output", str(today := tmp_path / "today.json")]) == 0
    old, new = (json.loads(path.read_bytes()) for path in (SAMPLE / "certified.json", today))
    assert {key: (type(new[key]), new[key]) for key in old} == {
        key: (type(value), value) for key, value in old.items()
    }
