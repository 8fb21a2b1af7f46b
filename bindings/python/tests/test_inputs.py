"""Deep formulas, weights and executors: each is read as it was meant, or refused by name."""

import copy
import functools
import math
import operator
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

import reas
from reas._balance import term_by_term
from reas.symbolic import translate

TERMS = 1500


def with_angle(angle):
    circuit = reas.Circuit(1)
    circuit.append("rx", 0, angle)
    return circuit


STEPS = {
    "sum": [operator.add],
    "signs": [operator.sub, operator.add, lambda whole, term: term - whole, lambda w, t: -w + t],
    "product": [operator.mul, operator.truediv, lambda whole, term: term / whole],
    "products in a sum": [lambda whole, term: whole - 0.5 * term * term],
}


def chain(kind, terms):
    draws = random.Random(1)
    return functools.reduce(lambda whole, term: draws.choice(STEPS[kind])(whole, term), terms)


@pytest.mark.parametrize("kind", STEPS)
def test_a_long_chain_keeps_its_value_and_the_order_of_its_parameters(kind):
    values = {f"t{i}": 1 + 0.01 * math.sin(i) for i in range(TERMS)}
    angle = chain(kind, map(reas.Parameter, values))
    wanted = chain(kind, values.values())
    assert translate(angle, values.get, None) == wanted
    circuit = with_angle(angle)
    in_a_row = term_by_term(circuit[0].angle)
    assert translate(in_a_row, values.get, None) == pytest.approx(wanted, rel=1e-11)
    written = []
    translate(angle, lambda name: written.append(name) or 1.0, None)
    assert circuit.parameters == list(dict.fromkeys(written))
    for form in (circuit, reas.Circuit.from_qasm(circuit.to_qasm()), circuit.inverse().inverse()):
        assert form.bind(values)[0].angle == pytest.approx(wanted, rel=1e-11)


def test_a_deep_formula_prints_compares_and_pickles():
    angle, twin = (sum(reas.Parameter(f"t{i}") for i in range(TERMS)) for _ in range(2))
    assert repr(angle) == "(" * TERMS + "0" + "".join(f" + t{i})" for i in range(TERMS))
    assert len({angle, twin, copy.deepcopy(angle), pickle.loads(pickle.dumps(angle))}) == 1
    assert angle + 1 != angle + 2
    assert angle + 1 != 1 + angle


def test_a_long_chain_of_logic_keeps_its_meaning():
    parity = functools.reduce(operator.xor, [reas.Condition.on(0)] * 301)
    assert pickle.loads(pickle.dumps(parity)) == parity
    circuit = reas.Circuit.from_qasm("qubit[2] q; bit c; x q[0]; c = measure q[0];")
    circuit.append("x", 1, condition=parity)
    assert reas.simulate(circuit, None, "Z1").mean[0] == pytest.approx(-1)


@pytest.mark.parametrize("step", [lambda angle: angle.apply("sin"), lambda angle: angle + angle])
def test_what_no_regrouping_can_fit_is_refused(step):
    angle = functools.reduce(lambda angle, _: step(angle), range(TERMS), reas.Parameter("t"))
    with pytest.raises(reas.LimitError):
        with_angle(angle)


def test_an_array_is_no_angle():
    for angle in ([np.array([0.1, 0.2])], reas.Parameter("t") * np.array([0.1, 0.2])):
        with pytest.raises(reas.ArgumentError, match="one number"):
            with_angle(angle)


ROUTES = {
    "simulate": lambda terms: reas.simulate(with_angle(0.5), None, terms).mean.tolist(),
    "experiment": lambda terms: reas.Experiment(with_angle(0.5), terms).to_json(),
    "counts": lambda terms: reas.Estimates.from_counts([{"1": 5}] * 2, terms, 1).mean.tolist(),
    "gate": lambda terms: reas.NoiseModel().add_hamiltonian("rx", terms).to_json(),
    "bath": lambda terms: reas.NoiseModel(1, 1).set_environment_hamiltonian(bath(terms)).to_json(),
    "state": lambda terms: reas.NoiseModel(1, 1).set_environment_state(bath(terms)).to_json(),
}


def bath(terms):
    return {"Ze0": terms["Z0"]}


@pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
def test_a_weight_is_one_real_number(route):
    wanted = route({"Z0": 0.5})
    for weight in (0.5 + 1e-17j, np.complex64(0.5 + 1e-8j), np.array([0.5]), Fraction(1, 2)):
        assert route({"Z0": weight}) == wanted
    for weight in (0.5 + 1e-9j, np.array([0.5, 0.25]), [], None, complex(0.5, math.nan)):
        with pytest.raises(reas.ArgumentError, match="weight"):
            route({"Z0": weight})


def test_round_off_grows_with_the_sum():
    found = reas.simulate(with_angle(0.5), None, {"Z0": 1e8, "Y0": 1 + 1e-8j}).mean[0]
    assert found == pytest.approx(1e8 * math.cos(0.5) - math.sin(0.5), rel=1e-12)


def device(circuits, shots, setting=None):
    assert not isinstance(setting, int) or setting in (False, 7)
    return reas.Simulator(seed=1)(circuits, shots)


class Opaque:
    """Like compiled code, it shows no signature."""

    @property
    def __signature__(self):
        raise ValueError("no signature found")

    def __call__(self, circuits, shots):
        return device(circuits, shots)


def shots_of(executor):
    sizes = {"instances": 32, "shots": 50, "calibration": False}
    return set(reas.run(with_angle(0.4), "Z0", executor, **sizes).counts.shots)


@pytest.mark.parametrize(
    "executor",
    [
        lambda c, anything: device(c, anything),
        lambda c, n=10: device(c, n),
        lambda c, *, shots: device(c, shots),
        lambda c, *, repetitions=10: device(c, repetitions),
        lambda c, **keywords: device(c, keywords["shots"]),
        lambda *arguments: device(*arguments),
        lambda c, *others, shots=10: device(c, shots),
        lambda c, backend=None, shots=10: device(c, shots, backend),
        lambda c, seed=7, *, num_shots=10: device(c, num_shots, seed),
        lambda c, name="a", **keywords: device(c, keywords["shots"], name),
        functools.partial(lambda c, backend, shots: device(c, shots, backend), backend="a"),
        functools.partial(lambda backend, c, shots: device(c, shots, backend), "a"),
        functools.partial(device, shots=10),
        Opaque(),
    ],
)
def test_an_executor_gets_the_shots(executor):
    assert shots_of(executor) == {50}


@pytest.mark.parametrize(
    "executor",
    [
        lambda c: device(c, 10),
        lambda c, seed=7: device(c, 10, seed),
        lambda c, backend=None: device(c, 10, backend),
        lambda c, shot_noise=False: device(c, 10, shot_noise),
    ],
)
def test_another_parameter_does_not_get_the_shots(executor):
    assert shots_of(executor) == {10}


def test_a_parameter_that_may_not_be_the_shots_is_named():
    with pytest.warns(reas.InputWarning, match="`budget`"):
        assert shots_of(lambda c, budget=10: device(c, budget)) == {50}
