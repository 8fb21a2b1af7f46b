"""The Makefile, in the surroundings that Homebrew, conda and zsh give it. Nothing is built."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def dry_run(*arguments, **variables):
    environment = {name: value for name, value in os.environ.items() if "MAKE" not in name}
    command = "make", "--dry-run", "--always-make", *arguments
    return subprocess.run(
        command, cwd=ROOT, env=environment | variables, capture_output=True, text=True
    )


def test_the_compiler_gets_no_flag_from_openblas(tmp_path):
    description = "Name: openblas\nDescription:\nVersion: 1\nCflags: -fopenmp\nLibs: -L/brewed\n"
    (tmp_path / "openblas.pc").write_text(description)
    folders = os.pathsep.join([str(tmp_path), os.environ.get("PKG_CONFIG_PATH", "")])
    commands = dry_run(PKG_CONFIG_PATH=folders).stdout
    assert "-L/brewed" in commands
    assert "-fopenmp" not in commands


def test_condas_name_for_the_system_does_not_move_the_build():
    system = "x86_64-conda-linux-gnu"
    assert "build/libreas.a" in dry_run(BUILD=system, build_alias=system).stdout
    assert "elsewhere/libreas.a" in dry_run(BUILD="elsewhere").stdout


@pytest.mark.parametrize(
    ("place", "libraries"),
    [
        ("PREFIX=~/.local", "/people/me/.local/lib"),
        ("PREFIX=stage", f"{ROOT}/stage/lib"),
        ("LIBDIR=~/my libraries", "/people/me/my libraries"),
        ("PREFIX=/my tools", "/my tools/lib"),
        ("PREFIX=", "/lib"),
    ],
)
def test_an_installation_is_described_by_absolute_paths(place, libraries):
    assert f"s|@LIBDIR@|{libraries}|" in dry_run("install", place, HOME="/people/me").stdout
