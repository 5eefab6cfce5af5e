import pytest


@pytest.mark.parametrize(
    "arguments",
    [
        "solve sat",
        "solve unsat",
        "prove rules",
        "prove rules --goal hot",
        "bounds rules",
        "bounds unsat x",
        "repair sat",
        "repair unsat",
        "repair unsat --relax",
    ],
)
def test_a_certificate_verifies_and_half_of_it_does_not(halftruth, arguments):
    words = arguments.split()
    assert halftruth.lines(*words, "--certificate", "proof")[0] == halftruth.lines(*words)[0]
    assert halftruth.lines("check", words[1], "proof")[0] == "VERIFIED"
    text = (halftruth.folder / "proof").read_text()
    verdict, step = halftruth.lines("check", words[1], "-", given=text[: len(text) // 2], status=1)
    assert verdict == "REJECTED"
    assert step.startswith("line ")


def test_a_certificate_of_another_problem_or_goal_is_rejected(halftruth):
    halftruth("unsat", "--certificate", "proof")
    assert not halftruth.json("check", "sat", "proof", status=1)["verified"]
    halftruth("prove", "rules", "--goal", "hot > 0", "--certificate", "proof")
    assert halftruth.json("check", "rules", "proof", "--goal", "hot > 0")["verified"]
    assert halftruth.lines("check", "rules", "proof", "--goal", "hot = 1", status=1)[0] == "REJECTED"


def test_no_answer_gives_no_certificate(halftruth, hard):
    assert halftruth.lines(hard, "--certificate", "proof", "--timeout", "0.1", status=3)[0] == "UNKNOWN"
    assert not (halftruth.folder / "proof").exists()
    assert "No space left" in halftruth("unsat", "--certificate", "/dev/full", status=1).stderr
