"""What release 0.1 wrote still opens, and programs written against it still run. record.py made the files."""

import json
import os
import pickle
import re
import shutil
from pathlib import Path

import pytest
from record import client_output, flags_of, meaning_of, run

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("HALFTRUTH", ROOT / "build" / "halftruth")).resolve()
RELEASE = Path(__file__).resolve().parent / "0.1"
PROBLEMS = RELEASE / "problems"
RECORDED = json.loads((RELEASE / "recorded.json").read_text("utf-8"))
QUESTIONS = RECORDED["questions"]


def answer_to(*words):
    return json.loads(run(PROGRAM, *words, "--json", folder=PROBLEMS).stdout)


def exports(*targets):
    return sorted(path.name for path in (RELEASE / "exports").iterdir() if path.suffix[1:] in targets)


def source_of(export):
    return next(PROBLEMS.glob(export.partition("-")[0] + ".*"))


@pytest.mark.parametrize("question", [question for question in QUESTIONS if "certificate" in QUESTIONS[question]])
def test_its_certificates_verify(question):
    checked = run(PROGRAM, "check", question.split()[1], RELEASE / QUESTIONS[question]["certificate"], folder=PROBLEMS)
    assert checked.stdout == QUESTIONS[question]["checked"]


@pytest.mark.parametrize("question", QUESTIONS)
def test_answers_keep_their_fields(question):
    answer, recorded = answer_to(*question.split()), QUESTIONS[question]
    if answer["status"] == "unknown" and "not found" in answer["reason"]:
        pytest.skip(answer["reason"])
    # A note is for people, and tells which engine happened to answer.
    assert set(recorded["fields"].split()) - {"note"} <= set(answer)
    assert {name: answer[name] for name in recorded["answer"]} == recorded["answer"]


def test_flags_and_statistics_are_still_there():
    assert set(RECORDED["flags"].split()) <= set(flags_of(PROGRAM))
    assert set(RECORDED["statistics"].split()) <= set(answer_to("cases.fz", "--stats")["stats"])


@pytest.mark.parametrize("export", exports("fz", "clauses"))
def test_its_exports_read_as_the_same_problem(export):
    names = sorted(set(re.findall(r"\b(?:alarm|smoke|[abcxyz])\b", source_of(export).read_text("utf-8"))))
    original, exported = (
        answer_to("bounds", path, *names) for path in (source_of(export), RELEASE / "exports" / export)
    )
    assert original["status"] in ("sat", "unsat")
    assert (exported["status"], exported.get("bounds")) == (original["status"], original.get("bounds"))


@pytest.mark.parametrize("export", exports("lp", "smt2"))
def test_exports_for_other_solvers_keep_the_variables_names(export):
    """Scripts read those solvers' results by name. The rows may change."""
    encoding, target = export.partition("-")[2].split(".")
    today = run(PROGRAM, "export", source_of(export), "--to", target, "--encoding", encoding).stdout
    named = re.compile(r"\b(?:\w+[_.])?(?:alarm|hot|smoke|[abcxyz])\b")
    names = set(named.findall(re.sub(r"(?m)^[;\\].*", "", (RELEASE / "exports" / export).read_text("utf-8"))))
    assert names
    assert names <= set(named.findall(today))


@pytest.mark.parametrize("name", RECORDED["pickles"])
def test_its_pickles_load(name):
    thing = pickle.loads((RELEASE / "pickles" / f"{name}.pickle").read_bytes())
    assert meaning_of(thing) == RECORDED["pickles"][name]
    assert meaning_of(pickle.loads(pickle.dumps(thing))) == RECORDED["pickles"][name]


@pytest.mark.parametrize("client", RECORDED["clients"])
def test_its_clients_build_and_print_the_same(client, tmp_path):
    if not client.endswith(".py") and not shutil.which("cc"):
        pytest.skip("cc is not installed")
    assert client_output(RELEASE / client, ROOT, PROGRAM.parent, tmp_path) == RECORDED["clients"][client]
