"""Checks that the dependencies of libreas/ point one way.

    dependencies.py BUILD_FOLDER [MODULE ...]

A module may use only those before it in ORDER. Within a module, the files and sub-folders of a
folder may not use each other in a cycle. A use is an include, or a symbol that an object in
BUILD_FOLDER needs. x.c and x.h count as one file.
"""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

ORDER = [
    *("base", "linalg", "pauli", "circuit", "schedule", "qasm", "spt", "shifts", "program"),
    *("twirl", "estimate", "rpe", "calibrate", "noise", "audit", "mitigate", "learn", "job"),
    "sim",
]
LIBRARY = Path("libreas")


class Use(NamedTuple):
    """One file's need of another. Both are relative to the library, and have no suffix."""

    user: Path
    used: Path
    cause: str


def sources(pattern: str) -> list[Path]:
    return sorted(path.relative_to(LIBRARY) for path in LIBRARY.rglob(pattern))


def includes() -> Iterator[Use]:
    for source in sources("*.[ch]"):
        text = (LIBRARY / source).read_text("utf-8")
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', text, re.MULTILINE):
            for folder in LIBRARY / source.parent, LIBRARY:
                if (folder / name).is_file():
                    header = (folder / name).resolve().relative_to(LIBRARY.resolve())
                    yield Use(source.with_suffix(""), header.with_suffix(""), f"#include {name}")
                    break


def symbols(build: Path, source: Path, which: str) -> list[str]:
    command = ["nm", "-gP", which, str(build / LIBRARY / source.with_suffix(".o"))]
    listing = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [line.split()[0] for line in listing.splitlines()]


def links(build: Path) -> Iterator[Use]:
    files = sources("*.c")
    definer = {name: file for file in files for name in symbols(build, file, "--defined-only")}
    for file in files:
        for name in symbols(build, file, "--undefined-only"):
            if name in definer:
                yield Use(file.with_suffix(""), definer[name].with_suffix(""), name)


def order_faults(module: str, uses: list[Use]) -> Iterator[str]:
    if module not in ORDER:
        yield f"{module} has no place in the order of modules"
        return
    allowed = ORDER[: ORDER.index(module) + 1]
    for use in uses:
        if use.used.parts[0] not in allowed:
            yield f"{use.user} uses {use.used}, of a later module: {use.cause}"


def sibling_uses(uses: list[Use]) -> dict[tuple[str, str], list[Use]]:
    """Groups uses by the two entries, files or sub-folders, at which their paths part."""

    def entries(file: Path) -> list[str]:
        return [f"{folder}/" for folder in reversed(file.parents[:-1])] + [str(file)]

    grouped = defaultdict(list)
    for use in uses:
        if use.user != use.used and use.user.parts[0] == use.used.parts[0]:
            pairs = zip(entries(use.user), entries(use.used), strict=False)
            grouped[next((user, used) for user, used in pairs if user != used)].append(use)
    return grouped


def find_cycle(edges: dict[tuple[str, str], list[Use]]) -> list[tuple[str, str]]:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for user, used in sorted(edges):
        sorter.add(used, user)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(pairwise(error.args[1]))
    return []


def cycle_faults(uses: list[Use]) -> Iterator[str]:
    edges = sibling_uses(uses)
    while cycle := find_cycle(edges):
        lines = ["a cycle:"]
        for user, used in cycle:
            causes = ", ".join(sorted({use.cause for use in edges[user, used]}))
            lines.append(f"    {user} uses {used}: {causes}")
        yield "\n".join(lines)
        # Without its weakest link, the next search finds another cycle.
        del edges[min(cycle, key=lambda edge: len(edges[edge]))]


def main() -> int:
    present = sorted({source.parts[0] for source in sources("*.[ch]")})
    modules = sys.argv[2:] or present
    if absent := set(modules) - set(present):
        sys.exit(f"{LIBRARY}/ has no module {', '.join(sorted(absent))}")
    uses = [*includes(), *links(Path(sys.argv[1]))]
    faults: list[str] = []
    for module in modules:
        own = [use for use in uses if use.user.parts[0] == module]
        faults += [*order_faults(module, own), *cycle_faults(own)]
    print("\n".join(faults) or f"Dependencies point one way in {', '.join(modules)}.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
