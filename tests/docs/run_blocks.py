"""Runs the Python and C code blocks of the README and of docs/, each page in a scratch folder.

    run_blocks.py BUILD_FOLDER

A page's Python blocks run in order, as one program. A C block is a program of its own. Its links
must lead somewhere.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def check_make_targets(page: Path) -> None:
    """Shell blocks install and build, which CI does itself; here their targets must exist."""
    listed = subprocess.run(["make", "-s", "help"], cwd=ROOT, capture_output=True, text=True).stdout
    for command in re.findall(
        r"(?:^|`)make ((?:[a-z][a-z0-9-]*\b ?)+)", page.read_text("utf-8"), re.M
    ):
        for target in command.split():
            if not re.search(rf"^{target} ", listed, re.M):
                sys.exit(f"{page.name}: `make {target}` is not a listed target")


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links(page: Path) -> None:
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            sys.exit(f"{page.name}: the link to {link} leads nowhere")


def run_page(page: Path, build: Path, folder: Path) -> int:
    shutil.copytree(ROOT / "examples", folder / "examples")
    python, programs = blocks(page, "python"), blocks(page, "c")
    (folder / "page.py").write_text("\n".join(python), "utf-8")
    commands = [[sys.executable, "page.py"]] if python else []
    for number, program in enumerate(programs):
        (folder / f"{number}.c").write_text(program, "utf-8")
        linking = [f"-I{ROOT / 'include'}", f"-L{build}", f"-Wl,-rpath,{build}", "-lreas"]
        commands += [["cc", "-Wall", "-Werror", f"{number}.c", *linking], ["./a.out"]]
    for command in commands:
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return len(python) + len(programs)


def main() -> None:
    for page in [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]:
        check_links(page)
        check_make_targets(page)
        with tempfile.TemporaryDirectory() as folder:
            count = run_page(page, Path(sys.argv[1]).resolve(), Path(folder))
        print(f"{page.name}: {count} code blocks ran", flush=True)


if __name__ == "__main__":
    main()
