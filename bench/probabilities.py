#!/usr/bin/env python3
"""Times `halftruth solve` on probabilities of random three-literal clauses.

Each kind of problem draws its clauses in the same way, and differs in the probabilities:

  mixture    those of a mixture of 200 random worlds, so the answer is SAT
  few        those of a mixture of 10 worlds, which puts them on the border of what is possible; SAT
  intervals  those of `mixture`, each widened by 0.02 both ways; SAT
  threshold  drawn evenly from [0.62, 1], where SAT and UNSAT are both common
  random     drawn evenly from [0, 1], which is nearly always UNSAT

Every model is checked here again, from its worlds.
"""

import argparse
import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

KINDS = ("mixture", "few", "intervals", "threshold", "random")
PLANTED = KINDS[:3]

Clause = list[tuple[str, bool]]
Problem = list[tuple[Clause, Fraction, Fraction]]


def holds(clause: Clause, true: set[str]) -> bool:
    return any((event in true) == sign for event, sign in clause)


def draw(kind: str, event_count: int, clause_count: int, seed: int) -> Problem:
    """Each clause, with the least and the greatest probability that it may have."""
    source = random.Random(f"{kind} {seed}")
    events = [f"e{index}" for index in range(event_count)]
    worlds = [{event for event in events if source.random() < 0.5} for _ in range(10 if kind == "few" else 200)]
    slack = Fraction(1, 50) if kind == "intervals" else Fraction(0)
    problem = []
    for _ in range(clause_count):
        clause = [(event, source.random() < 0.5) for event in source.sample(events, 3)]
        if kind in PLANTED:
            value = Fraction(sum(holds(clause, world) for world in worlds), len(worlds))
        else:
            value = Fraction(source.randint(0 if kind == "random" else 620, 1000), 1000)
        problem.append((clause, max(Fraction(0), min(Fraction(1), value - slack)), min(Fraction(1), value + slack)))
    return problem


def text_of(problem: Problem) -> str:
    def term(clause: Clause) -> str:
        return "P(" + " | ".join(event if sign else f"!{event}" for event, sign in clause) + ")"

    return "".join(f"{low} <= {term(clause)} <= {high}\n" for clause, low, high in problem)


def is_model(problem: Problem, worlds: list[tuple[Fraction, set[str]]]) -> bool:
    if len(worlds) > len(problem) + 1 or sum(mass for mass, _ in worlds) != 1 or min(mass for mass, _ in worlds) <= 0:
        return False
    return all(low <= sum(mass for mass, true in worlds if holds(each, true)) <= high for each, low, high in problem)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "halftruth")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--events", type=int, default=50)
    parser.add_argument("--clauses", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--timeout", type=float, default=10)
    options = parser.parse_args()

    print("| kind | SAT | UNSAT | open | median s | worst s |\n|---|---|---|---|---|---|")
    for kind in options.kinds:
        answers = []
        for seed in range(1, options.seeds + 1):
            problem = draw(kind, options.events, options.clauses, seed)
            command = [options.program, "solve", "-", "--json", "--timeout", str(options.timeout)]
            done = subprocess.run(command, input=text_of(problem), capture_output=True, text=True, check=False)
            answer = json.loads(done.stdout)
            worlds = [(Fraction(world["probability"]), set(world["true"])) for world in answer.get("worlds", [])]
            status = answer["status"]
            if (status == "sat" and not is_model(problem, worlds)) or (status == "unsat" and kind in PLANTED):
                sys.exit(f"wrong answer on {kind}, seed {seed}")
            answers.append((answer["seconds"], status))
        counts = [sum(status == wanted for _, status in answers) for wanted in ("sat", "unsat", "unknown")]
        seconds = sorted(taken for taken, _ in answers)
        print(f"| {kind} | {' | '.join(map(str, counts))} | {seconds[len(seconds) // 2]:.2f} | {seconds[-1]:.2f} |")
    return 0


if __name__ == "__main__":
    sys.exit(main())
