"""Noise models: what a simulated device does besides the gates that it is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _header
from ._library import (
    FilePath,
    Floats,
    Handle,
    checked,
    document,
    floats,
    gate_code,
    integers,
    lib,
    outputs,
    text,
)
from ._weights import real_weights
from .circuit import GATES, Circuit
from .errors import ArgumentError
from .target import Target
from .twirl import Twirl

#: The qubits of a gate; None stands for any.
Qubits = Iterable[int] | int | None
Direction = Literal["+", "-"] | None

_DIRECTIONS = {None: 0, "+": _header.DIRECTION_POSITIVE, "-": _header.DIRECTION_NEGATIVE}
_SCALES = {None: 0, "angle": _header.SCALE_BY_ANGLE, "duration": _header.SCALE_BY_DURATION}
_CHANNELS = {
    "depolarizing": _header.CHANNEL_DEPOLARIZING,
    "dephasing": _header.CHANNEL_DEPHASING,
    "amplitude_damping": _header.CHANNEL_AMPLITUDE_DAMPING,
    "thermal_relaxation": _header.CHANNEL_THERMAL_RELAXATION,
    "pauli": _header.CHANNEL_PAULI,
    "kraus": _header.CHANNEL_KRAUS,
}


def code_of(word: Any, codes: Mapping[Any, int], name: str) -> int:
    """The code of one of a few words."""
    if word not in codes:
        known = ", ".join(repr(key) for key in codes)
        raise ArgumentError(f"{name} must be one of {known}, not {word!r}")
    return codes[word]


def _qubits(qubits: Qubits) -> tuple[Any, int]:
    listed = integers(() if qubits is None else qubits)
    if qubits is not None and not listed.size:
        raise ArgumentError("qubits must list some; None stands for all")
    return listed, listed.size


def _pattern(gate: str, qubits: Qubits) -> tuple[Any, ...]:
    return _header.NOISE_IDLE if gate == "idle" else gate_code(gate), *_qubits(qubits)


def _terms(terms: Mapping[str, float]) -> tuple[list[str], Floats, int]:
    return list(terms), real_weights(terms), len(terms)


class NoiseModel(Handle, free=lib.reas_noise_free):
    """Rules that add errors to gates, readout errors, and an environment.

    After a gate comes exp(-iH), H being the sum over all rules that match it, and then their
    channels. In a term such as "Za Xe0", `3` is qubit 3, `e0` is environment qubit 0, and `a` and
    `b` are the gate's own qubits. The gate "idle" is a qubit that waits for one layer of two-qubit
    gates. The methods that change a model return it, so that they can be chained.

    Args:
        num_qubits: The size of the device; None for any.
        environment: The number of environment qubits, which start in |0⟩.
        dt: The length of the unit `dt` in seconds, for delays in that unit.
    """

    def __init__(
        self, num_qubits: int | None = None, environment: int = 0, *, dt: float | None = None
    ) -> None:
        self._create(lib.reas_noise_new, num_qubits or 0, environment)
        if dt is not None:
            lib.reas_noise_set_dt(self, dt)

    @classmethod
    def from_json(cls, source: str | bytes) -> NoiseModel:
        """Reads a `reas-noise` document."""
        return cls._made_by(lib.reas_noise_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> NoiseModel:
        """Reads a `reas-noise` file."""
        return cls._made_by(lib.reas_noise_load, path)

    @classmethod
    def random(cls, num_qubits: int, gamma: float, bias: float = 0, seed: int = 0) -> NoiseModel:
        """The paper's model on 1 to 3 qubits, each with an environment qubit of its own.

        Every gate and direction has its own random Hamiltonian of spectral norm `gamma`. A
        rotation's term on its own axis is `bias` times the size of the others; with 0, no angle
        shifts.
        """
        return cls._made_by(lib.reas_noise_new_random, num_qubits, gamma, bias, seed)

    @classmethod
    def plausible(cls, circuit: Circuit, strength: float = 0.02, seed: int = 0) -> NoiseModel:
        """Coherent errors for the gates of `circuit` and the Paulis that a twirl adds.

        Rotations overshoot by about the fraction `strength`; each gate has smaller fixed errors.
        """
        circuit = checked(circuit, Circuit, "circuit")
        return cls._made_by(lib.reas_noise_new_plausible, circuit, strength, seed)

    @classmethod
    def device(
        cls,
        t1: float,
        t2: float,
        times: tuple[float, float],
        errors: tuple[float, float],
        readout: float = 0,
    ) -> NoiseModel:
        """Stochastic noise from a device's typical figures.

        `times`, in seconds, and `errors`, average infidelities, each hold a one-qubit and a
        two-qubit gate's. Turns about Z are free; delays and idle qubits relax.
        """
        both = floats(times), floats(errors)
        if any(pair.shape != (2,) for pair in both):
            raise ArgumentError("times and errors each hold a one-qubit and a two-qubit gate's")
        return cls._made_by(lib.reas_noise_new_device, t1, t2, *both, readout)

    @classmethod
    def from_target(cls, target: Target, coherent: float = 0, seed: int = 0) -> NoiseModel:
        """A device that keeps time, with the target's durations, errors and lifetimes.

        With `coherent` 1 or True it also has typical coherent errors, drawn from `seed`:
        over-rotations, static phases of two-qubit gates, ZZ and detuning. 2 makes them twice that.
        """
        target = checked(target, Target, "target")
        return cls._made_by(lib.reas_noise_new_from_target, target, coherent, seed)

    @classmethod
    def from_backend(cls, backend: Any) -> NoiseModel:
        """Stochastic noise from the figures of a Qiskit backend or target.

        A backend publishes no coherent errors, so a twirl finds nothing to remove in this model
        until you add some. `y` gets the figures of `x` where it has none.
        """
        target = getattr(backend, "target", backend)
        model = cls(target.num_qubits, dt=target.dt)
        lifetimes = {}
        for qubit, figures in enumerate(target.qubit_properties or ()):
            if figures is not None and figures.t1:
                limit = 2 * figures.t1  # measured at another time, T2 can pass it
                lifetimes[qubit] = figures.t1, min(figures.t2 or limit, limit)
                model.add_channel("delay", "thermal_relaxation", lifetimes[qubit], qubit)
        sources = {"y": "x"} | {name: name for name in target.operation_names}
        for gate, source in sorted(sources.items()):
            if gate not in GATES or gate in ("delay", "barrier") or source not in target:
                continue
            for qubits, figures in target[source].items():
                if qubits is None or figures is None or not (figures.error or figures.duration):
                    continue
                if gate == "measure":
                    model.set_readout(figures.error or 0, figures.error or 0, qubits)
                    continue
                symmetric = gate in ("cz", "iswap", "rxx", "ryy", "rzz", "swap")
                if symmetric and qubits[::-1] < qubits and qubits[::-1] in target[source]:
                    continue  # one rule matches both orders
                known = all(qubit in lifetimes for qubit in qubits)
                t1, t2 = zip(*(lifetimes.get(qubit, (1, 1)) for qubit in qubits), strict=True)
                time = (figures.duration or 0) if known else 0
                model.add_gate_error(gate, figures.error or 0, time, t1, t2, qubits)
        return model

    def to_json(self) -> str:
        """The model as a `reas-noise` document."""
        return text(lib.reas_noise_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes the model. After a failure an older file there is whole."""
        lib.reas_noise_save(self, path)

    def add_hamiltonian(
        self,
        gate: str,
        terms: Mapping[str, float],
        qubits: Qubits = None,
        *,
        direction: Direction = None,
        scale: Literal["angle", "duration"] | None = None,
        during: bool = False,
    ) -> NoiseModel:
        """Adds a coherent error, such as {"Za Zb": 0.01}.

        `scale` multiplies it by the rotation's signed angle or the delay's seconds. With `during`
        it acts together with the gate's pulse, not after it.
        """
        flags = code_of(scale, _SCALES, "scale") | (_header.DURING_GATE if during else 0)
        sign = code_of(direction, _DIRECTIONS, "direction")
        lib.reas_noise_add_hamiltonian(self, *_pattern(gate, qubits), sign, *_terms(terms), flags)
        return self

    def add_channel(
        self,
        gate: str,
        channel: str,
        parameters: ArrayLike,
        qubits: Qubits = None,
        *,
        direction: Direction = None,
        on: str | None = None,
    ) -> NoiseModel:
        """Adds a channel on the gate's own qubits, or on those that `on` names ("b", "3 e0").

        The `parameters` are a probability for "depolarizing", "dephasing" and "amplitude_damping";
        (T1, T2, time) for "thermal_relaxation", where a delay can supply the time; the chances of
        X, Y and Z for "pauli", or 15 with the first qubit's letter changing fastest; and a list of
        matrices for "kraus".
        """
        kind = code_of(channel, _CHANNELS, "channel")
        if channel == "kraus":
            parameters = np.ascontiguousarray(parameters, np.complex128).view(np.float64)
        values, sign = floats(parameters), code_of(direction, _DIRECTIONS, "direction")
        lib.reas_noise_add_channel(
            self, *_pattern(gate, qubits), sign, kind, on, values, values.size
        )
        return self

    def add_dilation(
        self, gate: str, channel: str, p: float, environment: int, qubits: Qubits = None
    ) -> NoiseModel:
        """Couples the gate's first qubit to an `environment` qubit, as the paper does.

        Its first use is the channel: "amplitude_damping" if that qubit starts in |0⟩,
        "depolarizing" or "dephasing" if it starts fully mixed. A twirl suppresses this coupling,
        but does nothing to a channel.
        """
        kind = code_of(channel, _CHANNELS, "channel")
        lib.reas_noise_add_dilation(self, *_pattern(gate, qubits), kind, p, environment)
        return self

    def add_gate_error(
        self,
        gate: str,
        error: float,
        time: float,
        t1: ArrayLike,
        t2: ArrayLike,
        qubits: Qubits = None,
    ) -> NoiseModel:
        """Adds relaxation for `time`, and depolarizing noise up to the average infidelity `error`.

        `t1` and `t2` are one figure, or one for each of the gate's qubits.
        """
        lifetimes = (floats(np.broadcast_to(t, 2)) for t in (t1, t2))
        lib.reas_noise_add_gate_error(self, *_pattern(gate, qubits), error, time, *lifetimes)
        return self

    def set_readout(self, p01: float, p10: float, qubits: Qubits = None) -> NoiseModel:
        """Sets the chance of reading 1 for a 0, and of the reverse."""
        lib.reas_noise_set_readout(self, *_qubits(qubits), p01, p10)
        return self

    def set_duration(self, gate: str, seconds: float, qubits: Qubits = None) -> NoiseModel:
        """Sets how long a gate, "measure" or "reset" takes."""
        lib.reas_noise_set_duration(self, gate_code(gate), *_qubits(qubits), seconds)
        return self

    def set_lifetimes(self, t1: float, t2: float, qubits: Qubits = None) -> NoiseModel:
        """Lets qubits relax whenever time passes: in gates, delays and waits alike."""
        lib.reas_noise_set_lifetimes(self, *_qubits(qubits), t1, t2)
        return self

    def set_detuning(self, frequency: float, qubits: Qubits = None) -> NoiseModel:
        """Lets qubits turn by rz(2π `frequency` t) whenever time passes."""
        lib.reas_noise_set_detuning(self, *_qubits(qubits), frequency)
        return self

    def set_zz(self, frequency: float, qubits: tuple[int, int]) -> NoiseModel:
        """Lets two qubits turn by rzz(π `frequency` t), except during a gate on both."""
        first, second = qubits
        lib.reas_noise_set_zz(self, first, second, frequency)
        return self

    def set_environment_hamiltonian(self, terms: Mapping[str, float]) -> NoiseModel:
        """Sets the environment's own Hamiltonian, which acts during every gate."""
        lib.reas_noise_set_environment_hamiltonian(self, *_terms(terms))
        return self

    def set_environment_state(self, values: Mapping[str, float]) -> NoiseModel:
        """Sets its initial state by the values of its Pauli strings; {} is fully mixed."""
        lib.reas_noise_set_environment_state(self, *_terms(values))
        return self

    @property
    def num_qubits(self) -> int | None:
        """The size of the device, or None for any."""
        return int(lib.reas_noise_num_qubits(self)) or None

    @property
    def num_environment(self) -> int:
        """The number of environment qubits."""
        return int(lib.reas_noise_num_environment(self))

    @property
    def num_rules(self) -> int:
        """The number of rules."""
        return int(lib.reas_noise_num_rules(self))

    def shift(self, gate: str, qubits: Iterable[int] | int, angle: float) -> float:
        """How far a twirled rotation's signed angle shifts, to first order."""
        return float(outputs(lib.reas_noise_shift, self, *_pattern(gate, qubits), angle)[0])

    def unused_rules(self, circuit: Circuit | Twirl) -> list[str]:
        """A line for each rule that matches no gate, and so may be a typing slip."""
        if isinstance(circuit, Twirl):
            return text(lib.reas_noise_unused_in_twirl, self, circuit).splitlines()
        circuit = checked(circuit, Circuit, "circuit")
        return text(lib.reas_noise_unused_in_circuit, self, circuit).splitlines()

    def __repr__(self) -> str:
        size = f"{self.num_qubits or 'any number of'} qubits"
        environment = f" and {self.num_environment} of environment" if self.num_environment else ""
        return f"<reas.NoiseModel: {self.num_rules} rules on {size}{environment}>"
