"""Builds a manylinux wheel, with the libraries that reas needs and their licences.

    make_wheel.py OUTPUT_FOLDER

The licences come from Debian's packages, so this runs on Debian or Ubuntu.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")
NOTICE = """This wheel carries these libraries. Each folder here has the copyright file of one
package, and the full texts that those name are in common-licenses. GSL is under the GPL, which
binds whoever distributes the wheel. `apt-get source PACKAGE=VERSION` gives each source.

"""


def run(*command: str | Path) -> str:
    # auditwheel looks for patchelf, which is beside this Python.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}`{' '.join(map(str, command))}` failed")
    return done.stdout


def run_tool(*command: str | Path) -> None:
    run(sys.executable, "-m", *command)


def linked_libraries(plain_wheel: Path, folder: Path) -> dict[str, Path]:
    """The system's files that the library loads, by their names up to `.so`."""
    with zipfile.ZipFile(plain_wheel) as archive:
        library = archive.extract("reas/libreas.so", folder)
    files = [Path(file).resolve() for file in re.findall(r"=> (/\S+)", run("ldd", library))]
    return {file.name.split(".")[0]: file for file in files}


def package_of(library: Path) -> str:
    # dpkg knows a file under /lib or under /usr/lib, which are one folder.
    owners = run("dpkg-query", "--search", "*" + str(library).removeprefix("/usr"))
    return owners.split(":")[0]


def add_licences(unpacked: Path, originals: dict[str, Path]) -> None:
    licences = next(unpacked.glob("*.dist-info")) / "licenses"
    (licences / COMMON_LICENCES.name).mkdir(parents=True)
    notice = NOTICE
    for carried in sorted((unpacked / "reas.libs").iterdir()):
        name = re.sub(r"-[0-9a-f]{8}$", "", carried.name.split(".")[0])  # without auditwheel's hash
        package = package_of(originals[name])
        version = run("dpkg-query", "--show", "--showformat=${Version}\n", package).split()[0]
        notice += f"{carried.name}: {package}={version}\n"
        terms = Path("/usr/share/doc", package, "copyright").read_text("utf-8")
        (licences / package).mkdir(exist_ok=True)
        (licences / package / "copyright").write_text(terms, "utf-8")
        for text in COMMON_LICENCES.iterdir():
            if str(text) in terms:
                shutil.copy(text, licences / COMMON_LICENCES.name)
    (licences / "NOTICE").write_text(notice, "utf-8")


def main() -> None:
    output = Path(sys.argv[1])
    if not shutil.which("dpkg-query"):
        sys.exit("this wheel takes its licences from dpkg: build it on Debian or Ubuntu")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # By way of the sdist, so that nothing of an earlier build gets in.
        run_tool("build", "--outdir", folder / "plain")
        plain = next(folder.glob("plain/*.whl"))
        run_tool("auditwheel", "repair", "--wheel-dir", folder / "repaired", plain)
        repaired = next(folder.glob("repaired/*.whl"))
        run_tool("wheel", "unpack", "--dest", folder / "unpacked", repaired)
        unpacked = next(folder.glob("unpacked/*"))
        add_licences(unpacked, linked_libraries(plain, folder))
        output.mkdir(exist_ok=True)
        run_tool("wheel", "pack", "--dest-dir", output, unpacked)
        print(output / repaired.name)


if __name__ == "__main__":
    main()
