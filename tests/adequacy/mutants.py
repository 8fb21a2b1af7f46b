"""Breaks the numerics on purpose, one line at a time, and checks that a C test notices.

    mutants.py FOLDER [NUMBER ...]

It works on a copy of the sources in FOLDER. The pinned instances do not count as noticing.
With numbers, counted from 0, it tries only those breaks.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The suites of C tests that mirror a module.
SUITES = [
    path.name
    for path in sorted((ROOT / "libreas").iterdir())
    if (ROOT / "tests" / path.name).is_dir()
]

# A file of libreas/, a piece of it, and what to put in its place.
MUTANTS = [
    ("pauli/gates.c", "{MINUS(Y, X), MINUS(Z, _)", "{PAIR(Y, X), MINUS(Z, _)"),
    ("pauli/gates.c", ": 0) - I * sine", ": 0) + I * sine"),
    ("pauli/string.c", "ones ^ ~forwards", "ones ^ forwards"),
    ("spt/spt.c", "qubit, 0, -quarter", "qubit, 0, quarter"),
    ("program/rules.c", "return second ? x : 0;", "return 0;"),
    ("program/rules.c", "spec.kind == REAS_RULE_FIRST_RZ || spec", "spec"),
    ("twirl/euler.c", "angles[0] = -top - bottom", "angles[0] = -top + bottom"),
    ("shifts/reduce.h", "turns % 2 != 0", "turns % 2 == 1"),
    ("program/sample.c", "word >> 2 * part", "word >> part"),
    ("shifts/interpolate.c", "1 + found.slope", "1 - found.slope"),
    ("shifts/interpolate.c", "hypot((1 - part) * low->error", "hypot(part * low->error"),
    (
        "schedule/layers.c",
        "REAS_MAX(layering->last_read, layering->written_layer[op->clbit])",
        "layering->last_read",
    ),
    ("estimate/parity.c", "(&counted) << place", "(&counted)"),
    (
        "estimate/analysis.c",
        "add_group_variance(work, &readings->reference, 0, readings->num_terms);",
        "",
    ),
    ("estimate/analysis.c", "+ term] *= mitigated", "+ term] *= 1 + 0 * mitigated"),
    ("rpe/curve.c", "(setting ? c : -s)", "(setting ? c : s)"),
    (
        "rpe/curve.c",
        "gain * gain * variance",
        "gain * gain * reas_rpe_binomial_variance(at.sample, model.value)",
    ),
    ("rpe/textbook.c", "estimate - REAS_PI / (3 * repeats)", "estimate - REAS_PI / repeats"),
    (
        "calibrate/fit.c",
        "backwards && group.setting == REAS_RPE_SINE",
        "backwards && group.setting != REAS_RPE_SINE",
    ),
    ("calibrate/plan.c", ".reversed = second_sense", ".reversed = 0 * second_sense"),
    ("calibrate/sampling.c", "exp(-2 * depth", "exp(-depth"),
    ("calibrate/gate_set.c", "-2 * atan(", "2 * atan("),
    ("noise/channels.c", "time / t2 - time / (2 * t1)", "time / t2 - time / t1"),
    ("noise/channels.c", "-flipped * kept", "flipped * kept"),
    ("linalg/matrix.c", "= conj(matrix[column * size + row])", "= (matrix[column * size + row])"),
    ("noise/effect.c", "* conj(vectors[", "* (vectors["),
    ("sim/average/superoperator.c", "conj(on_column)", "on_column"),
    ("sim/compile/expectations.c", "reas_sum_weight(&observables->sum, index) * value", "value"),
]


def stale_mutants() -> list[str]:
    """The breaks whose line has moved or changed. A quick test checks that there are none."""
    return [
        f"{name} no longer has: {piece}"
        for name, piece, _ in MUTANTS
        if not (path := ROOT / "libreas" / name).exists() or piece not in path.read_text("utf-8")
    ]


def noticed(folder: Path, module: str) -> bool:
    subprocess.run(
        ["make", "-s", "-j2", "CFLAGS=-O1", "WERROR=", "build/tests/run"], cwd=folder, check=True
    )
    return any(
        subprocess.run(
            ["build/tests/run"],
            cwd=folder,
            env={**os.environ, "CK_RUN_SUITE": suite},
            capture_output=True,
        ).returncode
        for suite in sorted(SUITES, key=lambda suite: suite != module)
    )


def main() -> int:
    if stale := stale_mutants():
        sys.exit("\n".join(stale))
    folder = Path(sys.argv[1])
    for name in ("examples", "include", "libreas", "mk", "tests"):
        shutil.rmtree(folder / name, ignore_errors=True)
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Makefile", folder)
    if noticed(folder, ""):
        sys.exit("the tests fail with nothing broken")
    chosen = [MUTANTS[int(number)] for number in sys.argv[2:]] or MUTANTS
    missed = 0
    for name, piece, broken in chosen:
        path = folder / "libreas" / name
        source = path.read_text("utf-8")
        path.write_text(source.replace(piece, broken, 1), "utf-8")
        caught = noticed(folder, name.split("/")[0])
        path.write_text(source, "utf-8")
        missed += not caught
        print("caught" if caught else "MISSED", name, piece, flush=True)
    print(f"{len(chosen) - missed} of {len(chosen)} breaks were caught")
    return missed


if __name__ == "__main__":
    sys.exit(main())
