"""Records what a release writes and prints, for test_release.py to hold later versions to.

    python3 record.py FOLDER CHECKOUT

FOLDER has problems/ and the three client programs. CHECKOUT is the release, built in its build/, and its Python
package is the one that this interpreter imports. What is recorded is never changed afterwards.
"""

import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

# A question is a command, a problem, and further arguments.
CERTIFIED = [
    "solve rules.fz",
    "solve clauses.txt",
    "solve golden.fz",
    "solve sums.fz",
    "solve cases.fz",
    "solve roots.fz",
    "solve finite.fz",
    "solve mixture.fz",
    "prove rules.fz",
    "prove rules.fz --goal alarm>hot&!vented&0.8",
    "prove godel.fz",
    "prove product.fz",
    "bounds rules.fz alarm smoke",
    "bounds product.fz",
]
OTHER_QUESTIONS = [
    "core sums.fz",
    "repair rules.fz",
    "repair rules.fz --relax",
    "models rules.fz --count 2",
    "models clauses.txt --regions",
    "eval golden.fz x=0.5",
]
EXPORTS = {"fz": ["tight"], "clauses": ["tight"], "lp": ["tight", "paper"], "smt2": ["tight", "paper"]}
# The fields of an answer that do not depend on which solution the search happens to find.
FIXED_FIELDS = ["status", "exact", "bounds", "cost"]


def run(*command: object, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", timeout=120, check=False)


def client_output(source: Path, checkout: Path, build: Path, scratch: Path) -> str:
    """Builds the C or C++ program against that checkout's headers and that build's library, or runs the Python one."""
    if source.suffix == ".py":
        done = run(sys.executable, source)
    else:
        compiler = ["cc", "-std=c99"] if source.suffix == ".c" else [os.environ.get("CXX", "c++"), "-std=c++20"]
        library = [f"-L{build}", f"-Wl,-rpath,{build}", "-lhalftruth"]
        built = run(*compiler, f"-I{checkout / 'include'}", source, "-o", scratch / "client", *library)
        assert built.returncode == 0, built.stderr
        done = run(scratch / "client")
        (scratch / "client").unlink()
    assert done.returncode == 0, done.stderr
    return done.stdout


def flags_of(program: Path) -> list[str]:
    return sorted(set(re.findall(r"(?<![\w-])--?[a-zA-Z][a-z-]*", run(program, "--help").stdout)))


def record_question(program: Path, folder: Path, question: str, number: int) -> dict[str, object]:
    words, problems = question.split(), folder / "problems"
    answer = json.loads(run(program, *words, "--json", folder=problems).stdout)
    record: dict[str, object] = {
        "fields": " ".join(answer),
        "answer": {name: answer[name] for name in FIXED_FIELDS if name in answer},
    }
    if question in CERTIFIED:
        name = f"certificates/{number:02}-{words[0]}-{Path(words[1]).stem}.txt"
        run(program, *words, "--certificate", folder / name, folder=problems)
        checked = run(program, "check", words[1], folder / name, folder=problems)
        assert checked.returncode == 0, question
        record |= {"certificate": name, "checked": checked.stdout}
    return record


def record_exports(program: Path, folder: Path) -> None:
    for problem in ("rules.fz", "sums.fz", "product.fz", "finite.fz", "clauses.txt"):
        for target, encodings in EXPORTS.items():
            for encoding in encodings:
                done = run(program, "export", folder / "problems" / problem, "--to", target, "--encoding", encoding)
                if done.returncode == 0:
                    (folder / "exports" / f"{Path(problem).stem}-{encoding}.{target}").write_text(done.stdout, "utf-8")


def meaning_of(thing: object) -> str:
    """What must survive in a pickle. A formula is known by its value, since its text may be written otherwise."""
    import halftruth as ht

    if isinstance(thing, list | tuple):
        return "; ".join(map(meaning_of, thing))
    if isinstance(thing, ht.Solver):
        names = [variable.name for variable in thing.variables()]
        statements = meaning_of(thing.statements())
        return f"{thing.logic} {thing.options.seed} {names} {list(thing.definitions())} {statements} {thing.solve()}"
    if isinstance(thing, ht.Statement):
        return f"{thing.role} {thing.label} {thing.weight}"
    if isinstance(thing, ht.Formula):
        return str(thing.solver.solve()[thing])
    return str(thing.solver.solve(thing).status if isinstance(thing, ht.Condition) else thing)


def record_pickles(folder: Path) -> dict[str, str]:
    import halftruth as ht

    solver = ht.parse((folder / "problems" / "rules.fz").read_text("utf-8"), seed=7, timeout=30)
    solver.push()
    solver.add("hot = 1", "vented = 0", "alarm = 0.95", "smoke = 0", "switch = 0")
    hot, alarm = solver.variables("hot alarm")
    mixed = ht.strong_and(ht.linear([("1/2", hot)], "1/4"), alarm, logic="product")
    roots = ht.parse("x & x = 1/2", "product")
    things = {
        "solver": solver,
        "finite": ht.load(folder / "problems" / "finite.fz"),
        "formula": mixed,
        "condition": (mixed < 0.5) | ~(hot == alarm),
        "model": solver.solve().model,
        "irrational": roots.solve(),
        "answers": [solver.prove(), solver.bounds("danger"), solver.repair(), solver.relax(), solver.core()],
        "sets": [solver.models(2), solver.regions(["hot"]), solver.plot(hot, alarm).status, solver.statements()],
    }
    for name, thing in things.items():
        (folder / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(thing))
    return {name: meaning_of(thing) for name, thing in things.items()}


def main(folder: Path, checkout: Path) -> None:
    program = checkout / "build" / "halftruth"
    for name in ("certificates", "exports", "pickles"):
        (folder / name).mkdir()
    record_exports(program, folder)
    stats = json.loads(run(program, folder / "problems" / "cases.fz", "--stats", "--json").stdout)["stats"]
    questions = enumerate(CERTIFIED + OTHER_QUESTIONS, 1)
    recorded = {
        "flags": " ".join(flags_of(program)),
        "statistics": " ".join(stats),
        "questions": {question: record_question(program, folder, question, number) for number, question in questions},
        "pickles": record_pickles(folder),
        "clients": {
            s.name: client_output(s, checkout, program.parent, folder) for s in sorted(folder.glob("client.*"))
        },
    }
    (folder / "recorded.json").write_text(json.dumps(recorded, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
