"""The solvers that can be timed, and which of them are installed."""

import importlib.metadata
import json
import shutil
import subprocess
import sysconfig
from dataclasses import dataclass
from fnmatch import fnmatchcase
from hashlib import sha256
from pathlib import Path

OURS = "halftruth"
TWO_THREADS = "halftruth-2-threads"
ENCODINGS = ("tight", "paper")


@dataclass(frozen=True)
class Solver:
    name: str
    #: Results of another version are measured again.
    version: str
    #: The input's path is added to it. Empty for a library.
    command: tuple[str, ...] = ()
    #: A name in library_peers.LOADERS.
    library: str = ""
    #: The file it reads: original, fdl, or an encoding and a format such as tight.smt2.
    input_form: str = "original"
    #: Whether its answers are free of floating point, and so can settle what is true.
    exact: bool = True
    linear_only: bool = False

    @property
    def is_peer(self) -> bool:
        return self.input_form != "original"


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def _package_version(package: str) -> str:
    try:
        return f"{package} {importlib.metadata.version(package)}"
    except importlib.metadata.PackageNotFoundError:
        return ""


def _usable_engines(halftruth: Path) -> dict[str, str]:
    engines = [json.loads(line) for line in _output(str(halftruth), "engines", "--json").splitlines()]
    return {engine["name"]: engine["version"] for engine in engines if engine["usable"]}


def _own_solvers(halftruth: Path, gurobi: bool) -> list[Solver]:
    digest = sha256(halftruth.read_bytes()).hexdigest()[:10]
    version = f"{_output(str(halftruth), '--version').strip()} ({digest})"
    solvers = [
        Solver(OURS, version, (str(halftruth), "--threads", "1")),
        Solver(TWO_THREADS, version, (str(halftruth), "--threads", "2")),
    ]
    for engine, engine_version in _usable_engines(halftruth).items():
        if engine == "native" or (engine == "gurobi" and not gurobi):
            continue
        numerical = engine in ("scip", "gurobi")
        variants: dict[str, tuple[str, ...]] = {"": ()}
        if numerical:
            variants["-paper"] = ("--encoding", "paper")
            variants["-paper-no-opt"] = ("--encoding", "paper", "--no-opt")
        for suffix, flags in variants.items():
            command = (str(halftruth), "--engine", engine, *flags)
            both_versions = f"{version}, {engine} {engine_version}"
            solvers.append(Solver(f"engine-{engine}{suffix}", both_versions, command, exact=not numerical))
    return solvers


def _peers(gurobi: bool) -> list[Solver]:
    peers = []
    for encoding in ENCODINGS:
        for name, program in (("z3", "z3"), ("yices", "yices-smt2")):
            if path := shutil.which(program, path=sysconfig.get_path("scripts")) or shutil.which(program):
                version = _output(path, "--version").partition("\n")[0]
                peers.append(Solver(f"{name}-{encoding}", version, (path,), input_form=f"{encoding}.smt2"))
        for name, package in (("scip", "pyscipopt"), ("highs", "highspy"), ("gurobi", "gurobipy")):
            if (version := _package_version(package)) and (gurobi or name != "gurobi"):
                form, linear = f"{encoding}.lp", name == "highs"
                peers.append(Solver(f"{name}-{encoding}", version, (), name, form, exact=False, linear_only=linear))
    versions = [_package_version("fuzzy-dl-owl2"), _package_version("mip")]
    if all(versions):
        peers.append(Solver("fuzzydl", ", ".join(versions), library="fuzzydl", input_form="fdl", exact=False))
    return peers


def installed_solvers(halftruth: Path, gurobi: bool) -> list[Solver]:
    return _own_solvers(halftruth, gurobi) + _peers(gurobi)


def select_solvers(solvers: list[Solver], patterns: list[str]) -> list[Solver]:
    """A pattern is a name with shell wildcards, or `peers`."""

    def matches(solver: Solver, pattern: str) -> bool:
        return solver.is_peer if pattern == "peers" else fnmatchcase(solver.name, pattern)

    for pattern in patterns:
        if not any(matches(solver, pattern) for solver in solvers):
            raise ValueError(f"no installed solver matches '{pattern}'; there are {', '.join(s.name for s in solvers)}")
    return [solver for solver in solvers if any(matches(solver, pattern) for pattern in patterns)]
