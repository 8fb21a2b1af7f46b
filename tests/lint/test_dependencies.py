"""The lint of dependencies, on small libraries with a known fault."""

import subprocess
import sys
from pathlib import Path

import pytest

LINT = Path(__file__).with_name("dependencies.py")


def function(name, calls=None):
    if calls is None:
        return f"void {name}(void) {{}}"
    return f"void {calls}(void); void {name}(void) {{ {calls}(); }}"


def lint(folder, files, *modules):
    for name, text in files.items():
        path = folder / "libreas" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n")
        if path.suffix == ".c":
            subprocess.run(["cc", "-c", path, "-o", path.with_suffix(".o")], check=True)
    command = [sys.executable, LINT, ".", *modules]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"extra/a.h": ""}, "extra has no place"),
        ({"twirl/a.h": '#include "noise/b.h"', "noise/b.h": ""}, "twirl/a uses noise/b, of a"),
        ({"calibrate/a.c": function("f", "g"), "sim/b.c": function("g")}, "later module: g"),
        (
            {
                "sim/a.c": function("f"),
                "sim/a.h": '#include "b.h"',
                "sim/b.h": "",
                "sim/b.c": function("g", "f"),
            },
            "sim/b uses sim/a: f",
        ),
        (
            {
                "sim/x/a.c": function("f", "g"),
                "sim/y/b.c": function("g", "h"),
                "sim/x/c.c": function("h"),
            },
            "sim/y/ uses sim/x/: h",
        ),
    ],
)
def test_a_fault_is_named(tmp_path, files, message):
    done = lint(tmp_path, files)
    assert done.returncode == 1
    assert message in done.stdout


def test_only_the_modules_asked_for_count(tmp_path):
    files = {
        "base/a.c": function("f"),
        "sim/a.c": function("g", "f"),
        "qasm/a.c": function("h", "g"),
    }
    assert lint(tmp_path, files, "base", "sim").returncode == 0
    assert lint(tmp_path, files, "qasm").returncode == 1
