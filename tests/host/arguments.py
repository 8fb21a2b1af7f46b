"""Writes a C program that calls every public function with each of its arguments bad in turn.

    arguments.py OUTPUT.c

Each function must first succeed with good arguments, or its refusals would prove nothing. Arrays
sit on the heap, so that a sanitizer sees any overrun.

A good argument follows from its type and name. Where a new function needs another, add a row to
SPECIAL. A new kind of handle needs a FIXTURE in arguments.h.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
SCALARS = {"double", "int32_t", "uint8_t", "uint32_t", "uint64_t", "char"}
SCALARS |= {f"reas_{n}" for n in ("gate", "channel", "correction", "node_kind", "condition_kind")}
SCALARS |= {"reas_figure", "reas_job_method"}
STRINGS = {"name": '"rx"', "key": '"0x0"', "on": '"a"', "place": '"a"', "path": "scratch_file"}
STRINGS |= {"checkpoint": "no_file_yet()", "dialect": '"braket"'}
CALLBACKS = {"reas_progress": "NULL", "reas_device": "read_zeros"}
VALUES = {"gate": "REAS_GATE_RX", "version": "3", "instances": "4", "capacity": "ITEMS"}
# A target takes NaN for a figure that it lacks.
MISSING_FIGURES = re.compile(r"reas_target_\w+ (duration|error|t1|t2)$")
# A length that overstates its array is the caller's fault, and cannot be seen.
LENGTHS = re.compile(r"(capacity|length|count|num_\w+|bytes_per_shot)$")


def sample(file: str) -> dict[str, str]:
    return {"text": f'text_of(STORED("{file}"))', "length": f'size_of(STORED("{file}"))'}


# Functions, as a pattern without `reas_`, and their good arguments as C. \1 is the pattern's group.
SPECIAL = {
    r"(\w+)_from_json": sample(r"\1.json"),
    r"(\w+)_load": {"path": r'STORED("\1.json")'},
    "circuit_from_qasm": sample("circuit.qasm"),
    "circuit_from_ionq_qasm": sample("circuit.qasm") | {"unit": "REAS_ANGLES_TURNS"},
    "circuit_named_measure": {"name": '"measure_2"'},
    "circuit_named_reset": {"name": '"reset_2"'},
    "circuit_stretch_name": {"circuit": "a_circuit_with_a_stretch()", "index": "0"},
    "circuit_load": {"path": 'STORED("circuit.qasm")'},
    "circuit_add_node": {"kind": "REAS_NODE_ADD"},
    # The sample has 15 operations, and the two after them become the branches.
    "circuit_branch": {"circuit": "a_circuit_ending_in_gates()", "first": "15", "first_else": "16"},
    "circuit_inverse": {"circuit": "a_unitary_circuit()"},
    "circuit_compose": {
        "qubits": "LIST(uint32_t, 3, 2, 1, 0)",
        "num_qubits": "4",
        "clbits": "LIST(uint32_t, 2, 1, 0)",
        "num_clbits": "3",
    },
    "report_new": {"target": "NULL"},
    "simulate_circuit": {"circuit": "a_bound_circuit()"},
    "simulate_batch": {"options": "options_with_shots()"},
    "calibration_shift": {"angle": "0.7"},
    "experiment_(estimate|values|analyze)": {"counts": "counts_of_the_experiment()"},
    "plan_(rpe|fit)": {"counts": "counts_of_the_plan()"},
    "gate_set_fit": {"counts": "counts_for(1, reas_gate_set_num_circuits(2))"},
    "noise_add_gate_error": {
        "error": "0.01",
        "time": "1e-3",
        "t1": "LIST(double, 1)",
        "t2": "LIST(double, 1)",
    },
    r"noise_set_environment_\w+": {"terms": 'LIST(const char *, "Ze0")'},
    "circuit_fold": {"gain": "3"},
    "extrapolate": {
        "gains": "LIST(double, 1, 3)",
        "num_gains": "2",
        "means": "LIST(double, 0.5, 0.2)",
        "errors": "LIST(double, 0.01, 0.01)",
        "bounds": "LIST(double, 1)",
        "num_observables": "1",
    },
    "job_new(_with_noise)?": {
        "circuit": "a_tiny_circuit()",
        "budget": "TINY_BUDGET",
        "precision": "0",
        "method": "REAS_JOB_AUTO",
    },
    "job_add": {"stage": "0", "counts": "counts_of_the_first_stage()"},
    "job_(answer|calibration)": {"job": "a_finished_job()"},
    "job_layer_noise": {"job": "a_job_that_has_learned()"},
    "layer_noise_add": {"gates": "a_layer()"},
    "learning_plan_new": {"circuit": "a_layer()", "depth": "4", "instances": "8"},
    "learning_plan_fit": {"counts": "counts_of_the_learning_plan()"},
    "job_reuse_readout": {"earlier": "a_finished_job()"},
    "twirl_pool": {"shots": "0"},
    "job_resume": {"path": "no_file_yet()"},
    "noise_set_zz": {"first": "0"},
    "target_set_range": {"low": "0", "high": "2"},
    "pauli_conjugate": {"gate": "REAS_GATE_H"},
    "plan_options_set_angles": {"max_angles": "2"},
    "sim_options_set_cutoff": {"cutoff": "0.5"},
    "spt_transform": {
        "coupling": "LIST(uint32_t, 0, 1)",
        "exempt": "LIST(reas_gate, REAS_GATE_RZ)",
    },
    "twirl_options_set_coupling": {"coupling": "LIST(uint32_t, 0, 1)"},
    "twirl_options_set_(positive|exempt)": {"gates": "LIST(reas_gate, REAS_GATE_RZ)"},
    "twirl_options_target": {"options": "options_with_a_target()"},
    "circuit_parameter_name": {"index": "0"},
    "diagnostic_name": {"code": "REAS_DIAGNOSTIC_LOST_TERM"},
}


class Parameter(NamedTuple):
    kind: str
    stars: int
    name: str


def declarations() -> Iterator[tuple[str, str, list[Parameter]]]:
    for header in sorted((ROOT / "include" / "reas").glob("*.h")):
        source = re.sub(r"/\*.*?\*/", "", header.read_text("utf-8"), flags=re.DOTALL)
        for result, name, listed in re.findall(
            r"^REAS_API ([\w *]+?)\s*(reas_\w+)\(([^)]*)\)", source, flags=re.MULTILINE
        ):
            words = [re.findall(r"\w+|\*", text) for text in listed.split(",") if text != "void"]
            parameters = [
                Parameter(next(w for w in ws if w != "const"), ws.count("*"), ws[-1])
                for ws in words
            ]
            yield result, name, parameters


def usual_argument(kind: str, stars: int, name: str) -> str:
    if stars == 0:
        return CALLBACKS.get(kind) or VALUES.get(name, "1")
    if kind == "char" and name != "buffer":
        return STRINGS.get(name, '"Z0"') if stars == 1 else '(const char *[]){"Z0"}'
    if kind in SCALARS or kind == "void":
        return "array(ARRAY_BYTES)"
    if name == "out":
        return f"OUT({kind})"
    return f"a_{kind}()" if stars == 1 else f"(const {kind} *[]){{a_{kind}()}}"


def good_arguments(function: str, parameters: list[Parameter]) -> list[str]:
    arguments = {parameter.name: usual_argument(*parameter) for parameter in parameters}
    for pattern, special in SPECIAL.items():
        if match := re.fullmatch(f"reas_{pattern}", function):
            if unknown := special.keys() - arguments.keys():
                sys.exit(f"{function} has no argument {', '.join(unknown)}")
            arguments |= {name: match.expand(text) for name, text in special.items()}
    return list(arguments.values())


def faults(function: str, parameters: list[Parameter]) -> Iterator[tuple[dict[int, str], bool]]:
    """Pairs of the changed arguments, and whether the call then has to fail."""
    for i, (kind, stars, name) in enumerate(parameters):
        if stars:
            yield {i: "NULL"}, name == "out"
            if kind == "double":
                yield {i: "not_numbers()"}, False
            elif kind in SCALARS and name not in STRINGS and kind != "char":
                yield {i: "all_ones()"}, False
            elif stars == 2 and name != "out":
                yield {i: f"(const {kind} *[]){{NULL}}"}, True
        elif kind == "double":
            yield {i: "NAN"}, name != "value" and not MISSING_FIGURES.match(f"{function} {name}")
            yield {i: "-INFINITY"}, name not in ("value", "low")
        elif name == "capacity":
            arrays = [j for j in range(i) if parameters[j][1] and parameters[j][0] in SCALARS]
            buffers = [j for j in arrays if parameters[j][2] not in ("path", "dialect")]
            yield {i: "0"} | dict.fromkeys(buffers, "array(0)"), False
        elif kind == "reas_device":
            yield {i: "NULL"}, True
            yield {i: "stop_the_job"}, True
        elif kind != "reas_progress":
            yield {i: "0"}, False
            if not (
                LENGTHS.match(name)
                and any(s and k in SCALARS | {"reas_result"} for k, s, _ in parameters[:i])
            ):
                yield {i: f"({kind})-1"}, name in ("gate", "qubit", "clbit", "version", "kind")


def main() -> None:
    lines = ['#include "host/arguments.h"', "int main(void) {", "begin();"]
    for result, name, parameters in declarations():
        if name.endswith("_free"):
            lines.append(f"HARMLESS({name}(NULL));")
            continue
        good = good_arguments(name, parameters)
        success = (
            "SUCCEEDS" if result == "reas_status" else "GIVES" if "*" in result else "HARMLESS"
        )
        lines.append(f"{success}({name}({', '.join(good)}));")
        for changed, must_fail in faults(name, parameters):
            arguments = ", ".join(changed.get(i, argument) for i, argument in enumerate(good))
            check = "HARMLESS" if result != "reas_status" else "FAILS" if must_fail else "ANSWERS"
            lines.append(f"{check}({name}({arguments}));")
    Path(sys.argv[1]).write_text("\n".join([*lines, "return end();", "}", ""]), "utf-8")


if __name__ == "__main__":
    main()
