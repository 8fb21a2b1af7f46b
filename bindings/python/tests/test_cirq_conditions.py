"""Conditions that are sympy formulas, held against Cirq's own simulator."""

import cirq
import pytest
import sympy
from sympy import And, Eq, Ne, Not, Or, Xor

import reas

M, N = sympy.symbols("m n")
DIGITS = sympy.IndexedBase("m")
*SOURCES, TARGET = cirq.LineQubit.range(5)
FORMULAS = [M, Eq(M, 6), Ne(M, 1), M < 3, M <= 4, M > 5, sympy.Le(3, M), M > 9, M >= 0, M > 2.5]
FORMULAS += [And(M > 1, Eq(N, 0)), Or(Eq(M, 1), Eq(N, 1)), Not(Or(M < 2, M > 5)), Xor(M > 3, N > 0)]
FORMULAS += [sympy.Implies(M > 3, N > 0), Eq(M, N), M + 2 * N > 4, Eq(M % 3, 1)]
FORMULAS += [DIGITS[0], Xor(DIGITS[0], DIGITS[2]), Eq(DIGITS[1], N)]


def conditioned(formula):
    return cirq.Circuit(
        cirq.H.on_each(SOURCES),
        cirq.measure(*SOURCES[:3], key="m"),
        cirq.measure(SOURCES[3], key="n"),
        cirq.X(TARGET).with_classical_controls(formula),
        cirq.measure(TARGET, key="out"),
    )


def fires(circuit, m, n):
    store = cirq.ClassicalDataDictionaryStore()
    store.record_measurement(cirq.MeasurementKey("m"), [m >> 2, m >> 1 & 1, m & 1], SOURCES[:3])
    store.record_measurement(cirq.MeasurementKey("n"), [n], SOURCES[3:])
    (tests,) = {op.classical_controls for op in circuit.all_operations() if op.classical_controls}
    return all(test.resolve(store) for test in tests)


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_a_formula_fires_for_the_same_outcomes(formula):
    circuit = conditioned(formula)
    instance = reas.cirq.Twirler(seed=1)(circuit)
    for m in range(8):
        for n in range(2):
            assert fires(instance, m, n) == fires(circuit, m, n), (m, n)


def test_a_long_key_is_compared_without_a_table():
    qubits, number = cirq.LineQubit.range(20), 0b1011_0000_1111_0101_0010
    for threshold, wanted in (number, 1), (number + 1, 0):
        circuit = cirq.Circuit(
            [cirq.X(q) for q, digit in zip(qubits, f"{number:b}", strict=True) if digit == "1"],
            cirq.measure(*qubits, key="m"),
            cirq.X(qubits[1]).with_classical_controls(threshold <= M),
            cirq.measure(qubits[1], key="out"),
        )
        result = cirq.Simulator().run(reas.cirq.Twirler()(circuit))
        assert result.measurements["out"].tolist() == [[wanted]]
    circuit += cirq.X(qubits[0]).with_classical_controls(Eq(M % 3, 0))
    with pytest.raises(reas.UnsupportedError, match="reads 20 bits"):
        reas.cirq.from_cirq(circuit)


@pytest.mark.parametrize(
    ("formula", "cause"), [(sympy.Symbol("k") > 0, "measured before"), (DIGITS[3], "no bit")]
)
def test_a_formula_without_a_meaning_is_refused(formula, cause):
    with pytest.raises(reas.UnsupportedError, match=cause):
        reas.cirq.from_cirq(conditioned(formula))
