"""Times `halftruth query` beside fuzzyDL's Python port, on the required files of a folder's expected.csv.

Run it with a Python that has fuzzy-dl-owl2 and mip. halftruth is timed as a whole process. The port is timed twice:
as a whole process, and from reading the file to its answer, with its imports left out.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PORT = """
import sys, time
import mip.cbc
from fuzzy_dl_owl2.fuzzydl.exception.inconsistent_ontology_exception import InconsistentOntologyException
from fuzzy_dl_owl2.fuzzydl.parser import DLParserFast
start = time.perf_counter()
try:
    base, queries = DLParserFast.get_kb(sys.argv[1])
    base.solve_kb()
    queries[0].solve(base)
except InconsistentOntologyException:
    pass
open("seconds", "w").write(str(time.perf_counter() - start))
"""


def seconds_of(command: list[str | Path], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    with (options.folder / "expected.csv").open() as table:
        paths = [options.folder.resolve() / row["file"] for row in csv.DictReader(table) if row["required"] == "yes"]
    ours = process = solving = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "CONFIG.ini").write_text("[DEFAULT]\nmilpProvider = mip\n")
        for path in paths:
            ours += seconds_of([options.program.resolve(), "query", path], scratch)
            process += seconds_of([sys.executable, "-c", PORT, path], scratch)
            solving += float(Path(scratch, "seconds").read_text())
    print(f"{len(paths)} files: halftruth {ours:.3f} s")
    print(f"the port as a process: {process:.2f} s, {process / ours:.0f} times as long")
    print(f"the port without its imports: {solving:.2f} s, {solving / ours:.1f} times as long")


if __name__ == "__main__":
    main()
