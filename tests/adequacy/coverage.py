"""Sums up gcov's line counts for libreas/.

    coverage.py FOLDER_OF_OBJECTS LEAST_PERCENT [-v]

With -v it lists the lines that never ran.
"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path


def lines_run(folder: Path) -> dict[str, dict[int, bool]]:
    """For each file, whether each line ran in any object: kernels are built several times."""
    notes = [str(path) for path in folder.rglob("*.gcno")]
    command = ["gcov", "--json-format", "--stdout", *notes]
    reports = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    files: dict[str, dict[int, bool]] = defaultdict(lambda: defaultdict(bool))
    for report in reports.splitlines():
        for file in json.loads(report)["files"]:
            for line in file["lines"] if file["file"].startswith("libreas/") else ():
                files[file["file"]][line["line_number"]] |= line["count"] > 0
    return files


def main() -> int:
    files = lines_run(Path(sys.argv[1]))
    for name, lines in sorted(files.items()):
        missed = [number for number, ran in sorted(lines.items()) if not ran]
        if missed and "-v" in sys.argv:
            print(name, *missed)
    ran = [ran for lines in files.values() for ran in lines.values()]
    percent = 100 * sum(ran) / len(ran)
    print(f"{sum(ran)} of {len(ran)} lines ran: {percent:.1f} %")
    return percent < float(sys.argv[2])


if __name__ == "__main__":
    sys.exit(main())
