"""Rebuilds the paper's results on the simulator, as plots and a table."""

import argparse
from pathlib import Path

from compiling import appendix_d
from depth import appendix_c, figure_2
from experiment import experiment
from strength import figures_3_and_4

PARTS = {
    "numerics": [figure_2, figures_3_and_4, appendix_c, appendix_d],
    "experiment": [experiment],
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    lines = ["| Result | The paper | Ours, simulated |", "|---|---|---|"]
    print(*lines, sep="\n")
    for part in PARTS[arguments.part]:
        for row in part(arguments.folder):
            lines.append(f"| {' | '.join(row)} |")
            print(lines[-1], flush=True)
    (arguments.folder / f"{arguments.part}.md").write_text("\n".join(lines) + "\n", "utf-8")
