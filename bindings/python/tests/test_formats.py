"""Stored files after other tools, or chance, have been at them."""

import json
import random

import pytest

import reas
from oracle import ROOT

STORED = ROOT / "tests" / "data" / "stored"
READERS = {
    "calibration": reas.Calibration,
    "experiment": reas.Experiment,
    "job": reas.Job,
    "layer_noise": reas.LayerNoise,
    "learning_plan": reas.LearningPlan,
    "noise": reas.NoiseModel,
    "plan": reas.CalibrationPlan,
    "result": reas.Result,
    "target": reas.Target,
    "twirl": reas.Twirl,
}
SAMPLES = [path for path in sorted(STORED.glob("*.json")) if path.stem.split("-")[0] in READERS]
pytestmark = pytest.mark.filterwarnings("ignore::reas.DiagnosticWarning")


def with_points(path):
    return json.dumps(json.loads(path.read_text(), parse_int=float))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_whole_numbers_may_have_a_decimal_point(path):
    reader = READERS[path.stem.split("-")[0]]
    assert reader.from_json(with_points(path)).to_json() == reader.load(path).to_json()


def test_so_may_those_of_a_journal(tmp_path):
    (tmp_path / "journal.json").write_text(with_points(STORED / "journal.json"))
    reas.Journal.load(tmp_path / "journal.json").save(tmp_path / "again.json")
    stored = json.loads((STORED / "journal.json").read_text())
    assert json.loads((tmp_path / "again.json").read_text()) == stored


def places_in(value):
    """Each container, with each of its keys."""
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places_in(value[key])


def test_a_journal_with_any_value_replaced_is_refused_or_reads_back(tmp_path):
    """The readers in C are fuzzed by `make fuzz`; this is the one in Python."""
    odd = [None, True, -1, 0, 0.5, 2**70, 1e308, "", "0x", "\0", "\ud800", [], {}, [[]], {"1": -1}]
    draws, path, refused = random.Random(1), tmp_path / "journal.json", 0
    for _ in range(500):
        stored = json.loads((STORED / "journal.json").read_text())
        container, key = draws.choice(list(places_in(stored)))
        container[key] = draws.choice(odd)
        path.write_text(json.dumps(stored))
        try:
            journal = reas.Journal.load(path)
        except reas.Error:
            refused += 1
            continue
        journal.save(path)
        again = reas.Journal.load(path)
        assert [job.circuits for job in again.jobs] == [job.circuits for job in journal.jobs]
    assert 250 < refused < 500
