"""The sets of problems: generated ones, and folders."""

import csv
import subprocess
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from harness.measure import ANSWERS


@dataclass(frozen=True)
class Problem:
    set_name: str
    name: str
    path: Path
    limit: float
    #: sat, unsat, or empty.
    expected: str = ""
    #: The arguments of `halftruth generate`, where the file is generated.
    recipe: tuple[str, ...] = ()
    #: 0 where only the file tells.
    variables: int = 0
    #: A command and its arguments but for the file, where more is asked than whether there is a solution.
    question: tuple[str, ...] = ()

    def prepare(self, halftruth: Path) -> None:
        if self.recipe:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("wb") as file:
                subprocess.run([str(halftruth), "generate", *self.recipe], stdout=file, check=True)


@dataclass(frozen=True)
class GeneratedSet:
    family: str
    #: Variables and clauses; 0 clauses stands for the family's usual number.
    sizes: tuple[tuple[int, int], ...]
    copies: int
    limit: float
    planted: bool = False
    question: tuple[str, ...] = ()


def _growing(variables: int, *clauses: int) -> tuple[tuple[int, int], ...]:
    return tuple((variables, count) for count in clauses)


def _structured(family: str, question: str, *variables: int) -> GeneratedSet:
    return GeneratedSet(family, tuple((count, 0) for count in variables), 2, 20, question=tuple(question.split()))


STRUCTURED_SETS = (
    _structured("network", "bounds out", 8, 16, 32),
    _structured("soft-rules", "repair --relax", 100, 1000, 10_000),
    _structured("rule-base", "bounds", 30, 100, 1000),
    _structured("covering", "repair", 50, 100, 200),
    _structured("circuit", "", 8, 32, 128),
    _structured("fault-tree", "bounds top", 12, 30, 100),
    _structured("scheduling", "", 6, 10, 14),
)
PAPER_SIZES = tuple((variables, 100) for variables in (10, 20, 30, 40))
PLANTED_SIZES = ((5_000, 10_000), (50_000, 100_000), (500_000, 1_000_000))
GENERATED_SETS = {
    "paper-lukasiewicz": GeneratedSet("paper-lukasiewicz", PAPER_SIZES, 50, 20),
    "paper-godel": GeneratedSet("paper-godel", PAPER_SIZES, 50, 20),
    "paper-product": GeneratedSet("paper-product", tuple((count, count) for count in (10, 20, 30, 40)), 50, 20),
    "hard-lukasiewicz": GeneratedSet("lukasiewicz", _growing(32, 160, 192, 224, 256), 3, 20),
    "hard-lukasiewicz-long": GeneratedSet("lukasiewicz-long", _growing(12, 36, 60, 96, 144), 3, 20),
    "hard-godel": GeneratedSet("godel", _growing(110, 660, 770, 880, 990), 3, 20),
    "hard-product": GeneratedSet("product", _growing(12, 48, 72, 108, 168), 3, 20),
    "hard-mixed": GeneratedSet("mixed", _growing(7, 21, 35, 49, 70), 3, 20),
    "frontier-lukasiewicz": GeneratedSet("lukasiewicz", _growing(100, 400, 450, 500, 550), 1, 60),
    "frontier-lukasiewicz-long": GeneratedSet("lukasiewicz-long", _growing(40, 200, 240, 280, 320), 1, 60),
    "frontier-godel": GeneratedSet("godel", _growing(250, 1500, 1750, 1875, 2000), 1, 60),
    "frontier-product": GeneratedSet("product", _growing(40, 600, 720, 840, 960), 1, 60),
    "frontier-mixed": GeneratedSet("mixed", _growing(150, 450, 525, 600, 675), 1, 60),
    **{
        f"planted-{logic}": GeneratedSet(logic, PLANTED_SIZES, 1, 120, planted=True)
        for logic in ("lukasiewicz", "godel", "product")
    },
    **{f"structured-{spec.family}": spec for spec in STRUCTURED_SETS},
}


def generated_problems(set_name: str, seed: int, folder: Path) -> list[Problem]:
    spec = GENERATED_SETS[set_name]
    problems = []
    for index, (variables, clauses) in enumerate(size for size in spec.sizes for _ in range(spec.copies)):
        own_seed = 1000 * seed + index
        name = f"{variables}-vars-{clauses}-clauses-seed-{own_seed}.txt".replace("-0-clauses", "")
        sizes = [f"--variables={variables}"] + ([f"--clauses={clauses}"] if clauses else [])
        recipe = (spec.family, *sizes, f"--seed={own_seed}")
        problem = Problem(set_name, name, folder / set_name / name, spec.limit, "", recipe, variables, spec.question)
        problems.append(replace(problem, expected="sat", recipe=(*recipe, "--planted")) if spec.planted else problem)
    return problems


def folder_problems(folder: Path, set_name: str) -> list[Problem]:
    expected = {}
    if (folder / "expected.csv").exists():
        with (folder / "expected.csv").open(newline="", encoding="utf-8-sig") as file:
            expected = {row[0]: row[1].lower() for row in csv.reader(file) if row[1:] and row[1].lower() in ANSWERS}
    return [
        Problem(set_name, path.name, path, 20, expected.get(path.name, ""))
        for path in sorted(folder.iterdir())
        if path.is_file() and path.suffix not in (".csv", ".md") and not path.name.startswith(".")
    ]


def find_sets(request: str, seed: int, generated_folder: Path) -> list[list[Problem]]:
    """`request` is a generated set, the start of several sets' names, or a folder, whose subfolders are sets too."""
    names = [name for name in GENERATED_SETS if name == request] or [
        name for name in GENERATED_SETS if fnmatchcase(name, f"{request}-*")
    ]
    if names:
        return [generated_problems(name, seed, generated_folder) for name in names]
    root = Path(request).resolve()
    folders = [path for path in (root, *sorted(root.rglob("*"))) if path.is_dir()] if root.is_dir() else []
    sets = [found for path in folders if (found := folder_problems(path, "/".join(path.parts[-2:])))]
    if not sets:
        raise ValueError(f"'{request}' is neither a folder of problems nor one of {', '.join(GENERATED_SETS)}")
    return sets


def spread_sample(problems: list[Problem], count: int) -> list[Problem]:
    if count >= len(problems):
        return problems
    return [problems[(2 * index + 1) * len(problems) // (2 * count)] for index in range(count)]
