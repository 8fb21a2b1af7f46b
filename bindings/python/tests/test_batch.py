"""Plans, experiments and twirls hand out their circuits in one form."""

import pytest

import reas

CIRCUIT = reas.Circuit.from_qasm("qubit[2] q; bit[2] c; rzz(0.3) q[0], q[1]; c = measure q;")


@pytest.mark.parametrize(
    "make",
    [
        lambda: reas.CalibrationPlan(CIRCUIT, max_depth=8, instances=8),
        lambda: reas.Experiment(CIRCUIT, ["X0", "Z0 Z1"], instances=3),
    ],
)
def test_a_batch_outlives_its_source_and_equals_one_put_together_by_hand(make):
    batch, source = make().circuits, make()
    by_hand = reas.Batch(source.twirl, len(batch), batch.group_size)
    expected = [source.circuit(index) for index in range(len(batch))]
    for each in (batch, by_hand):
        assert list(each) == expected
        assert each.qasm(-1) == expected[-1].to_qasm()
        assert each.num_clbits == source.num_clbits


def test_the_batch_of_a_twirl_is_its_first_instances():
    from reas.twirl import Batch

    twirl = reas.Twirl(CIRCUIT, seed=3)
    assert list(Batch.of(twirl, 5)) == twirl[:5]
    assert list(Batch.of(twirl, 0).twirls()) == []
