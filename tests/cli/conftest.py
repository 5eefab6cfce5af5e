"""Runs the program that $HALFTRUTH names, or else build/halftruth, in a folder of the test's own."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Program:
    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def write(self, **texts):
        for name, text in texts.items():
            (self.folder / name).write_text(text, encoding="utf-8")

    def start(self, *arguments, **options):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([self.path, *arguments], cwd=self.folder, encoding="utf-8", **(pipes | options))

    def __call__(self, *arguments, status=0, given="", **options):
        with self.start(*arguments, **options) as process:
            try:
                out, err = process.communicate(given, timeout=60)
            finally:
                process.kill()
        assert process.returncode == status, (out, err)
        return subprocess.CompletedProcess(arguments, status, out, err)

    def lines(self, *arguments, **options):
        return self(*arguments, **options).stdout.splitlines()

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)


@pytest.fixture
def halftruth(tmp_path):
    """With the problems `sat`, `unsat`, `bad` and `rules` in its folder."""
    path = Path(os.environ.get("HALFTRUTH", ROOT / "build" / "halftruth")).resolve()
    assert path.is_file(), f"no program at {path}: run make, or set HALFTRUTH"
    program = Program(path, tmp_path)
    program.write(
        sat="0.75;0.75;x\n1;1;N(y)\n",
        unsat="0.75;1;x\n0.75;1;N(x)\n",
        bad="0;1;x\n0;1;TQ(x,y)\n",
        rules="rule: hot -> alarm >= 0.9\nhot > 1/2\nprove alarm >= 0.4\n",
    )
    return program


@pytest.fixture
def hard(halftruth, pigeonholes):
    halftruth.write(hard=pigeonholes)
    return "hard"


@pytest.fixture
def corpus():
    folder = Path(os.environ.get("HALFTRUTH_CORPUS", ROOT.parent / "shared" / "corpus"))
    if not folder.is_dir():
        pytest.skip(f"no corpus at {folder}")
    return folder
