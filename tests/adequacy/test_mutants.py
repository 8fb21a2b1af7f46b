"""`make mutants` takes too long for CI, which can at least see that it would still run."""

from mutants import stale_mutants


def test_every_break_still_applies():
    assert stale_mutants() == []
