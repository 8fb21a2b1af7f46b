"""Every binding reaches every public C function, but for those listed here with a reason."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PYTHON, CPP, JULIA = "Python", "C++", "Julia"

# The bindings that leave the functions out, why, and their names without `reas_`.
EXCEPTIONS = [
    (
        (PYTHON, CPP, JULIA),
        "a binding has its own loop over a job's stages, through which exceptions can pass",
        "job_run simulate_job",
    ),
    ((PYTHON, CPP, JULIA), "job_new_with_noise does the same without a model", "job_new"),
    (
        (PYTHON, CPP, JULIA),
        "the experiment's batch and experiment_analyze give the same",
        "experiment_group_size experiment_values",
    ),
    ((PYTHON, JULIA), "experiment_analyze gives the same, with its doubts", "experiment_estimate"),
    (
        (CPP, JULIA),
        "they convert other libraries' circuits piece by piece; OpenQASM 3 text says all of it",
        """circuit_add_condition circuit_add_node circuit_add_parameter circuit_add_register
        circuit_add_stretch circuit_append_rows circuit_append_symbolic circuit_branch
        circuit_condition circuit_delay_terms circuit_named_measure circuit_named_reset circuit_node
        circuit_num_conditions circuit_num_delay_terms circuit_num_nodes circuit_num_registers
        circuit_num_stretches circuit_operation_name circuit_register circuit_register_name
        circuit_stretch_name circuit_stretched_delay""",
    ),
    (
        (CPP, JULIA),
        "they take or give packed bits; outcomes and Pauli strings are text here",
        "counts_add_packed counts_add_rows pauli_from_masks pauli_masks pauli_new twirl_flips",
    ),
    (
        (CPP, JULIA),
        "a batch, observables_add_sum, result_rms_error and result_merge do their work",
        """experiment_twirl plan_group_size plan_twirl observables_add estimate_rms_error
        result_run""",
    ),
    (
        (CPP, JULIA),
        "a twirl's JSON shows the options that it was made with",
        "twirl_settings twirl_options_target twirl_options_to_json",
    ),
    (
        (CPP, JULIA),
        "an exception cannot leave a C callback; run the instances in parts, and merge them",
        "sim_options_set_progress",
    ),
    (
        (CPP, JULIA),
        "forcing a build of the kernels is for testing them",
        "sim_options_set_vectors vectors_available",
    ),
    ((CPP, JULIA), "a figure is named by an enumerator or a symbol", "figure_name"),
    ((CPP,), "twirl_analyze gives the whole error bar", "estimate_mean estimate_mean_diagnostics"),
    (
        (JULIA,),
        "a batch, counts and `operations` are collections, which Julia counts and indexes itself",
        """circuit_count counts_num_shots experiment_circuit experiment_num_circuits
        experiment_num_observables plan_circuit plan_num_circuits plan_num_layers""",
    ),
    (
        (JULIA,),
        "gates and methods are symbols, and `copy` goes through JSON",
        "gate_is_rotation job_method_name target_copy",
    ),
]

DOCUMENT = ("free", "from_json", "to_json", "load", "save")


def code(folder, pattern, comments):
    paths = [path for path in (ROOT / folder).rglob(pattern) if path.name != "_header.py"]
    return "\n".join(re.sub(comments, "", path.read_text("utf-8"), flags=re.S) for path in paths)


def made_by_macro(source, call, suffixes):
    return {f"{name}_{suffix}" for name in re.findall(call, source) for suffix in suffixes}


def reached_by_python():
    source = code("bindings/python/reas", "*.py", r'""".*?"""|#[^\n]*')
    return set(re.findall(r'(?:\.|bare\(")(reas_\w+)', source))


def reached_by_cpp():
    source = code("include/reas", "*.hpp", r"/\*.*?\*/|//[^\n]*")
    stored = made_by_macro(source, r"REAS_STORED\(\w+, (reas_\w+)\)", DOCUMENT)
    return set(re.findall(r"\breas_\w+", source)) | stored


def reached_by_julia():
    source = code("bindings/julia/src", "*.jl", r'""".*?"""|#[^\n]*')
    owned = made_by_macro(source, r"@handle \w+ (reas_\w+)", ["free"])
    stored = made_by_macro(source, r"@stored \w+ (reas_\w+)", DOCUMENT)
    return set(re.findall(r"\b(reas_\w+)\(", source)) | owned | stored


@pytest.mark.parametrize(
    ("binding", "reached"),
    [(PYTHON, reached_by_python), (CPP, reached_by_cpp), (JULIA, reached_by_julia)],
)
def test_a_binding_reaches_every_public_function(binding, reached):
    listing = subprocess.check_output(["sh", "tests/abi/public-functions.sh"], cwd=ROOT, text=True)
    unreached = set(listing.split()) - reached()
    excepted = {
        f"reas_{name}"
        for bindings, _, names in EXCEPTIONS
        if binding in bindings
        for name in names.split()
    }
    assert not unreached - excepted, f"{binding} does not reach {sorted(unreached - excepted)}"
    assert not excepted - unreached, f"stale exceptions: {sorted(excepted - unreached)}"
