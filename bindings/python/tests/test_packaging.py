"""Each way to install builds the library into the package, and works outside the checkout.

The way from a git URL is tried by tests/abi/install.sh.
"""

import os
import re
import subprocess
import sys

import pytest

from oracle import ROOT

pytestmark = pytest.mark.slow
JOB = """
import reas
print(reas.__file__)
circuit = reas.Circuit.from_qasm("qubit[2] q; x q[0]; rzz(0.4) q[0], q[1];")
print(reas.estimate(circuit, "Z0", reas.Simulator(), budget=4000).mean[0])
"""


def run(*command, cwd, **variables):
    hidden = ("REAS_LIBRARY", "PYTHONPATH", "LD_LIBRARY_PATH", "MAKEFLAGS", "MAKELEVEL")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment.update(CFLAGS="-O0", **variables)
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def install(source, folder, **variables):
    pip = sys.executable, "-m", "pip", "install", "--no-deps", "--no-cache-dir"
    return run(*pip, "--target", folder / "site", source, cwd=folder, **variables)


def assert_installs(source, folder):
    done = install(source, folder)
    assert done.returncode == 0, done.stderr
    assert (folder / "site" / "reas" / "py.typed").exists()
    place, text = run(sys.executable, "-c", JOB, cwd=folder / "site").stdout.split("\n", 1)
    assert place.startswith(str(folder))
    assert float(text) == pytest.approx(-1, abs=0.05)


def clone_into(folder):
    subprocess.run(["git", "clone", "-q", ROOT, folder / "a clone"], check=True)
    return folder / "a clone"


def test_from_a_folder(tmp_path):
    assert_installs(clone_into(tmp_path), tmp_path)


def test_a_missing_library_is_named(tmp_path):
    clone = clone_into(tmp_path)
    done = install(clone, tmp_path, PKG_CONFIG_LIBDIR=str(tmp_path), PKG_CONFIG_PATH="")
    assert "libopenblas-dev libgsl-dev" in done.stdout + done.stderr


def test_the_wheel_carries_its_libraries_and_their_licences(tmp_path):
    clone = clone_into(tmp_path)
    built = run("make", "wheel", cwd=clone)
    assert built.returncode == 0, built.stdout + built.stderr
    assert_installs(next(clone.glob("dist/reas-*-py3-none-manylinux*.whl")), tmp_path)
    licences = next(tmp_path.glob("site/reas-*.dist-info/licenses"))
    packages = dict(re.findall(r"^(\S+): (\S+)=", (licences / "NOTICE").read_text(), re.M))
    assert set(packages) == {library.name for library in (tmp_path / "site/reas.libs").iterdir()}
    for package in packages.values():
        assert "copyright" in (licences / package / "copyright").read_text().lower()
    assert "GENERAL PUBLIC LICENSE" in (licences / "common-licenses" / "GPL-3").read_text()
    code = JOB + "print(open('/proc/self/maps').read())"
    mapped = set(run(sys.executable, "-c", code, cwd=tmp_path / "site").stdout.split())
    ours = [name for name in mapped if re.search(r"blas|lapack|gsl|jansson|fortran", name)]
    assert any("reas.libs/libgsl" in name for name in ours)
    assert [name for name in ours if not re.search(r"/(reas|numpy)\.libs/", name)] == []


@pytest.mark.parametrize("first", ["reas", "scipy"])
def test_it_loads_beside_numpy_and_scipy_in_either_order(first):
    code = """
import ctypes, os, sys
if sys.argv[1] == "reas":
    ctypes.CDLL(os.environ["REAS_LIBRARY"], ctypes.RTLD_GLOBAL)
import numpy as np, scipy.linalg, reas
layer = "for int i in [0:8] { rx(1 + i + n) q[i]; cz q[i], q[i + 1]; }"
circuit = reas.Circuit.from_qasm(f"qubit[10] q; for int n in [1:9] {{ {layer} }}")
values = [reas.simulate(circuit, None, "Z4", method=m).mean[0] for m in ("mps", "statevector")]
matrix = np.random.default_rng(1).normal(size=(200, 200))
product = scipy.linalg.inv(matrix) @ matrix
print(abs(values[0] - values[1]) < 1e-5, np.allclose(product, np.eye(200)))
"""
    done = subprocess.run([sys.executable, "-c", code, first], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "True True\n"), done.stderr
