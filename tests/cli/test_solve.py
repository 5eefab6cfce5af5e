import ast
import json
import os
import random
import re
import shutil

import pytest


def test_answers(halftruth):
    assert halftruth.lines("sat") == ["SAT", "x = 3/4", "y = 0"]
    assert halftruth.lines("solve", "unsat") == ["UNSAT"]
    assert halftruth.lines("-", given="0.5;0.5;TP(x,x)") == ["SAT", "x = 2^(-1/2)"]
    assert halftruth("sat").stderr == ""


def test_json(halftruth):
    answer = halftruth.json("sat")
    assert 0 < answer.pop("seconds") < 60
    model = {"x": {"exact": "3/4", "approx": 0.75}, "y": {"exact": "0", "approx": 0}}
    assert answer == {"file": "sat", "status": "sat", "engine": "native", "exact": True, "model": model}


def test_json_holds_any_file_name(halftruth):
    name = os.fsdecode('é"\\\t\x01REASON'.encode() + b"\xff\xed\xa0\x80")
    halftruth.write(**{name: "жара = 1"})
    answer = halftruth.json(name)
    assert answer["file"] == 'é"\\\t\x01REASON' + "\ufffd" * 4
    assert list(answer["model"]) == ["жара"]


def test_messages_pass_no_colour_codes_on_to_the_terminal(halftruth):
    message = halftruth("--format", "fll", "-", given="Engine: e\nRuleBlock:\n\x1b[32mrule: x\n", status=1).stderr
    assert "'\ufffd[32mrule'" in message
    assert "\x1b" not in message


def test_bad_input(halftruth):
    run = halftruth("bad", status=1)
    assert run.stdout == ""
    assert run.stderr.startswith("bad:2:5: error: ")
    error = halftruth.json("bad", status=1)
    assert (error["status"], error["line"], error["column"]) == ("error", 2, 5)
    assert "TQ" in error["message"]
    assert "absent.fz" in halftruth("absent.fz", status=1).stderr


@pytest.mark.parametrize("threads", ["1", "3"])
def test_several_files_come_in_order_and_a_bad_one_stops_nothing(halftruth, hard, threads):
    files = [hard, "sat", "bad", "unsat"]
    expected = ["hard: UNKNOWN", "sat: SAT", "bad: ERROR", "unsat: UNSAT"]
    options = ["--threads", threads, "--timeout", "0.5"]
    assert halftruth.lines(*files, *options, status=1) == expected
    objects = [json.loads(line) for line in halftruth.lines(*files[1:], "--json", *options, status=1)]
    assert [one["status"] for one in objects] == ["sat", "error", "unsat"]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("sat", 10), ("unsat", 20), ("hard --timeout 0.01", 0), ("bad", 1), ("sat sat", 10), ("sat unsat", 0)],
)
def test_sat_exit_codes(halftruth, hard, arguments, status):
    halftruth(*arguments.split(), "--sat-exit-codes", status=status)


def test_logic_is_for_files_that_name_none(halftruth):
    assert halftruth.lines("-", given="x = !x") == ["SAT", "x = 1/2"]
    assert halftruth.lines("-", "--logic", "godel", given="x = !x") == ["UNSAT"]
    assert halftruth.lines("-", "--logic=lukasiewicz(4)", given="x = !x") == ["UNSAT"]
    assert halftruth.lines("-", "--logic", "godel", given="logic lukasiewicz\nx = !x")[0] == "SAT"


def test_float_noise_is_named_only_after_unsat(halftruth):
    halftruth.write(noisy="0;0.19999999999999996;x\n0.2;1;x\n", harmless="0;0.19999999999999996;x\n")
    assert "--round-constants" in halftruth("noisy").stderr
    assert halftruth("harmless").stderr == ""
    assert halftruth.lines("noisy", "--round-constants", "9") == ["SAT", "x = 1/5"]


def test_warnings_and_statistics_stay_off_the_answer(halftruth):
    run = halftruth("-", "--stats", given="0.8;0.2;x")
    assert run.stdout == "UNSAT\n"
    assert "warning" in run.stderr
    assert "variables: 1\n" in run.stderr
    assert halftruth.json("sat", "--stats")["stats"]["statements"] == 2


def test_only_satful_mode_accepts_bounds_outside_the_unit_interval(halftruth):
    halftruth.write(wide="0.5;2;a\n", beyond="1.5;2;a\n")
    accepted = halftruth("-i", "wide")
    assert accepted.stdout.startswith("Result : SAT")
    assert "warning: a bound is outside [0, 1]" in accepted.stderr
    assert halftruth.lines("-i", "beyond")[0] == "Result : UNSAT"
    assert "outside [0, 1]" in halftruth("wide", status=1).stderr


def test_in_place_of_satful(halftruth):
    result, time, valuation = halftruth.lines("-i", "sat", "-c", "-v")
    assert result == "Result : SAT"
    assert re.fullmatch(r"Time : \d+\.\d+ secs", time)
    assert valuation == "Valuation found: {'x': 0.75, 'y': 0.0}"
    assert len(halftruth.lines("--input", "sat", "--plain")) == 2
    assert halftruth.lines("-vi", "unsat")[0] == "Result : UNSAT"
    primed = halftruth.lines("-v", "-i", "-", given="x' = 1")[2]
    assert ast.literal_eval(primed.removeprefix("Valuation found: ")) == {"x'": 1.0}


def test_the_peak_memory_is_not_that_of_the_caller(halftruth):
    ballast = b"x" * 200_000_000
    figures = halftruth.json("sat", "--stats")["stats"]
    assert 0 < figures["read_megabytes"] <= figures["peak_megabytes"] < len(ballast) / 2e6


def test_a_missing_engine_is_listed_and_refused(halftruth):
    hidden = os.environ | {f"HALFTRUTH_{name}": "none" for name in ["Z3", "YICES", "SCIP", "GUROBI"]}
    engines = [json.loads(line) for line in halftruth.lines("engines", "--json", env=hidden)]
    assert [engine["name"] for engine in engines if engine["usable"]] == ["native"]
    assert "pyscipopt" in halftruth("-i", "sat", "-s", env=hidden, status=2).stderr


def test_scip_is_reached_through_the_twin_of_a_static_program(halftruth):
    scip = next(engine for engine in map(json.loads, halftruth.lines("engines", "--json")) if engine["name"] == "scip")
    if not scip["usable"] and "HALFTRUTH_REQUIRE_ENGINES" not in os.environ:
        pytest.skip("SCIP is not installed")
    assert halftruth.lines("--engine", "scip", "-", given="x & x = 1/2") == ["SAT", "x = 3/4"]
    if not halftruth.path.with_name("halftruth-dynamic").exists():
        return
    halftruth.path = shutil.copy(halftruth.path, halftruth.folder)
    refusal = halftruth("--engine", "scip", "sat", env=os.environ | {"HALFTRUTH_SCIP": scip["place"]}, status=2)
    assert "halftruth-dynamic" in refusal.stderr
    assert halftruth.lines("sat")[0] == "SAT"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Usage:"),
        ("solve", "no file"),
        ("sat --timout 1", "did you mean '--timeout'"),
        ("prvoe sat", "did you mean 'prove'"),
        ("sat --timeout", "--timeout needs a value"),
        ("sat --timeout 1s", "--timeout: needs a number"),
        ("sat --timeout nan", "--timeout: needs a number"),
        ("sat --threads 0", "--threads: needs a whole number"),
        ("sat --seed -1", "--seed: needs a whole number"),
        ("sat --json=yes", "takes no value"),
        ("sat --e z3", "could be"),
        ("sat -x", "unknown option '-x'"),
        ("sat --engine cplex", "choose native, scip"),
        ("sat --logic product(3)", "unknown logic"),
        ("sat --relax", "--relax is for repair"),
        ("-i sat -g -s", "already chosen"),
        ("- -", "only once"),
        ("export sat", "needs --to"),
        ("export sat --to fz -o ./sat", "would replace the problem"),
        ("models sat unsat", "usage: halftruth models FILE"),
        ("generate boolean", "boolean"),
    ],
)
def test_bad_command_lines(halftruth, arguments, message):
    run = halftruth(*arguments.split(), status=2)
    assert message in run.stderr
    assert run.stdout == ""


@pytest.mark.parametrize("option", ["format", "engine", "encoding"])
def test_help_lists_the_choices_that_the_library_knows(halftruth, option):
    listed = re.search(rf"--{option} (\S+\|\S+)", halftruth("--help").stdout)[1].split("|")
    refusal = halftruth("sat", f"--{option}", "none", status=2).stderr
    assert f"choose {', '.join(listed[:-1])} or {listed[-1]}\n" in refusal


def test_help_and_version(halftruth):
    assert re.fullmatch(r"halftruth \d+\.\d+\.\d+\n", halftruth("--version").stdout)
    assert halftruth("help", "repair").stdout == halftruth("repair", "--help").stdout
    assert max(len(line) for line in halftruth.lines("--help")) <= 80


def fixed_point_system(size, seed):
    """Each variable equals a continuous function of others, so there is a solution."""
    draw = random.Random(seed)

    def operand():
        return draw.choice(["", "!"]) + f"v{draw.randrange(size)}"

    shape = "v{} = max({} & 0.{}, ({} | {}) & {} & 0.{})\n"
    return "".join(
        shape.format(index, operand(), draw.randint(70, 99), operand(), operand(), operand(), draw.randint(70, 99))
        for index in range(size)
    )


def test_a_long_exact_linear_program_lets_the_other_methods_take_turns(halftruth):
    said = halftruth.json("-", "--stats", given=fixed_point_system(60, 3))
    assert said["status"] == "sat"
    assert 0 < said["stats"]["bnb_exact_pivots"] < 100
