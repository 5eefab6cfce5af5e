import json
import os
import pty
import random
import re
import resource
import signal
import time
from pathlib import Path

import pytest


def wait_until_signals_are_caught(process):
    wanted = 1 << (signal.SIGTERM - 1)
    status = Path(f"/proc/{process.pid}/status")
    while process.poll() is None and not int(re.search(r"SigCgt:\s*(\w+)", status.read_text())[1], 16) & wanted:
        time.sleep(0.005)


def test_time_limit(halftruth, hard):
    assert halftruth.lines(hard, "--timeout", "0.1", status=3) == ["UNKNOWN", "time limit"]
    assert halftruth.lines("-i", hard, "--timeout", "0.1", status=3)[0] == "Result : UNKNOWN"
    assert halftruth.json("bounds", hard, "v1", "--timeout", "0.1", status=3)["reason"] == "time limit"


def test_time_limit_holds_while_input_is_silent(halftruth):
    with halftruth.start("-", "--timeout", "0.05", "--json") as process:
        assert process.wait(30) == 3
        answer = json.loads(process.stdout.read())
    assert (answer["status"], answer["reason"]) == ("unknown", "time limit")
    assert answer["seconds"] >= 0.05


def test_a_stuck_file_does_not_hold_up_the_others(halftruth):
    os.mkfifo(halftruth.folder / "silent")
    assert halftruth.lines("silent", "sat", "--timeout", "0.5", status=3) == ["silent: UNKNOWN", "sat: SAT"]


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
@pytest.mark.parametrize(
    ("files", "expected"),
    [("hard", "UNKNOWN\ninterrupted\n"), ("-", "UNKNOWN\ninterrupted\n"), ("- hard", "-: UNKNOWN\nhard: UNKNOWN\n")],
)
def test_signals(halftruth, hard, files, expected, number, status):
    with halftruth.start(*files.split()) as process:
        wait_until_signals_are_caught(process)
        time.sleep(0.05)
        process.send_signal(number)
        assert process.wait(30) == status
        assert process.stdout.read() == expected


def test_memory_limit(halftruth):
    halftruth.write(large="".join(f"0.5;1;SW(a{index},TW(b{index},a{index + 1}))\n" for index in range(100_000)))
    assert halftruth.lines("large", "--memory", "8", status=3) == ["UNKNOWN", "memory limit"]
    assert halftruth.lines("large", "sat", "--memory", "16", status=3) == ["large: UNKNOWN", "sat: SAT"]


def test_full_disk_and_closed_pipe(halftruth):
    with open("/dev/full", "w") as full:
        assert "No space left" in halftruth("sat", stdout=full, status=1).stderr
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed:
        for arguments in (["sat"], ["sat", "unsat"], ["generate", "godel"], ["--help"]):
            assert halftruth(*arguments, stdout=closed, status=-signal.SIGPIPE).stderr == ""


def test_a_failed_write_leaves_the_old_file(halftruth):
    halftruth.write(out="old")
    before = sorted(halftruth.folder.iterdir())

    def allow_small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    run = halftruth("generate", "godel", "-o", "out", preexec_fn=allow_small_files_only, status=1)
    assert "cannot write out" in run.stderr
    assert (halftruth.folder / "out").read_text() == "old"
    assert sorted(halftruth.folder.iterdir()) == before
    assert "cannot write" in halftruth("generate", "godel", "-o", "absent/out", status=1).stderr


def test_progress_shows_on_a_terminal_only_and_is_erased(halftruth, hard):
    screen, terminal = pty.openpty()
    arguments = [hard, "--timeout", "1.6"]
    with halftruth.start(*arguments) as piped:
        halftruth(*arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"}, status=3)
        assert piped.stderr.read() == ""
    os.close(terminal)
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    assert re.search(r"1\.\d s, \d+ MB: solve hard", shown)
    assert shown.endswith("\r\x1b[K")


def test_progress_of_bounds_shows_both_ends(halftruth):
    draw = random.Random(1)
    layer, lines = [f"x{index}" for index in range(20)], []
    for names in [[f"h{depth}_{index}" for index in range(30)] for depth in range(3)] + [["out"]]:
        for name in names:
            # Small weights keep the output from its clamps, where an extreme would be easy.
            reach = 20 if name == "out" else 300
            weights = [draw.randint(-reach, reach) for _ in layer]
            terms = ", ".join(f"{weight / 1000}, {operand}" for weight, operand in zip(weights, layer, strict=True))
            lines.append(f"let {name} = linear({(500 - sum(weights) // 2) / 1000}, {terms})")
        layer = names
    (halftruth.folder / "net.fz").write_text("\n".join(lines))
    screen, terminal = pty.openpty()
    options = {"stderr": terminal, "env": os.environ | {"TERM": "xterm"}, "status": 3}
    run = halftruth("bounds", "net.fz", "out", "--timeout", "1.6", **options)
    os.close(terminal)
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    assert re.search(r"MB: min [\d.]+, max [\d.]+, bounds net", shown)
    assert "enclosure: time limit" in run.stdout
