"""One problem in the forms that the solvers read. Making them is never timed."""

import re
import subprocess
from hashlib import sha256
from pathlib import Path

from harness import fuzzydl, objectives
from harness.problems import Problem
from harness.solvers import Solver

EXPORT_SECONDS = 120
VARIABLE = re.compile(r"(?<![\w.])[^\W\d][\w.]*(?![\w.(])")


class Inputs:
    def __init__(self, problem: Problem, halftruth: Path, scratch: Path) -> None:
        self._problem = problem
        self._halftruth = halftruth
        self._scratch = scratch
        self._paths: dict[str, Path | None] = {"original": problem.path}

    def path_for(self, solver: Solver) -> Path | None:
        """None where the solver cannot take this problem."""
        form = solver.input_form
        if self._problem.question and solver.is_peer and solver.library not in objectives.OPTIMIZERS:
            return None
        if form not in self._paths:
            text = self._text(form)
            self._paths[form] = None if text is None else self._write(form, text)
        path = self._paths[form]
        # In an LP file, square brackets enclose products of variables.
        if path and solver.linear_only and re.search(r"^[^\\\n]*\[", path.read_text(), re.MULTILINE):
            return None
        return path

    def stamp_for(self, solver: Solver) -> str:
        """Changes whenever the solver or what it reads does."""
        path = self.path_for(solver)
        return sha256(solver.version.encode() + (path.read_bytes() if path else b"")).hexdigest()[:16]

    def count_variables(self) -> int:
        return self._problem.variables or len(set(VARIABLE.findall(self._export("--to", "clauses") or "")))

    def _write(self, form: str, text: str) -> Path:
        path = self._scratch / f"input.{form}"
        path.write_text(text)
        return path

    def _text(self, form: str) -> str | None:
        if form == "fdl":
            clauses = self._export("--to", "clauses")
            return None if clauses is None else fuzzydl.translate(clauses)
        encoding, target = form.split(".")
        if not self._problem.question:
            return self._export("--to", target, "--encoding", encoding)
        text, goals = objectives.restate(self._problem.path.read_text(), self._problem.question)
        rows = self._export("--to", target, "--encoding", encoding, source=self._write("fz", text))
        return None if rows is None else objectives.attach(rows, goals)

    def _export(self, *flags: str, source: Path | None = None) -> str | None:
        command = [
            str(self._halftruth),
            "export",
            str(source or self._problem.path),
            f"--timeout={EXPORT_SECONDS}",
            *flags,
        ]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        return result.stdout if result.returncode == 0 else None
