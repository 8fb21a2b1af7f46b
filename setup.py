"""Builds the C library into the Python package, with the project's own Makefile."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.errors import PlatformError

ROOT = Path(__file__).resolve().parent
LINK_NAME = "libreas.dylib" if sys.platform == "darwin" else "libreas.so"


class BuildLibrary(build_ext):
    def get_ext_filename(self, name):
        return name.replace(".", os.sep) + ".so"

    def build_extension(self, extension):
        tools = "make", os.environ.get("CC", "cc").split()[0]
        if (
            not all(map(shutil.which, tools))
            or subprocess.run(["make", "dependencies"], cwd=ROOT, capture_output=True).returncode
        ):
            raise PlatformError((ROOT / "mk" / "dependencies.txt").read_text("utf-8"))
        # A relative path, since make cannot take the spaces that an absolute one may have.
        folder = Path("build", "wheel")
        jobs = f"-j{os.cpu_count() or 1}"
        flags = f"CFLAGS={os.environ.get('CFLAGS', '-O2')}"
        subprocess.run(["make", "-s", jobs, f"BUILD={folder}", flags, "all"], cwd=ROOT, check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / folder / LINK_NAME, target)


class AnyPythonWheel(bdist_wheel):
    """ctypes ties the wheel to a platform, but to no version of Python."""

    def get_tag(self):
        return "py3", "none", super().get_tag()[2]


header = (ROOT / "include" / "reas" / "base.h").read_text("utf-8")
setup(
    version=".".join(re.findall(r"#define REAS_VERSION_\w+ (\d+)", header)),
    ext_modules=[Extension("reas.libreas", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": AnyPythonWheel},
)
