import signal
import subprocess
import sys
import threading

import halftruth as ht
import pytest


def test_limits_give_unknown_with_a_reason(endless):
    endless.configure(timeout=0.01)
    result = endless.solve()
    assert result.status == "unknown"
    assert "time" in result.message
    endless.configure(timeout=None, should_stop=lambda: True)
    assert endless.solve().status == "unknown"


def test_an_exception_in_the_callback_reaches_the_caller(endless):
    endless.configure(should_stop=lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        endless.solve()


@pytest.mark.parametrize("query", [ht.Solver.solve, ht.Solver.core, lambda solver: solver.bounds("v0")])
def test_ctrl_c_interrupts_and_leaves_the_solver_usable(endless, query):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    with pytest.raises(KeyboardInterrupt):
        query(endless)
    signal.signal(signal.SIGALRM, before)
    assert endless.solve("v0 < 0").status == "unsat"


def test_other_threads_run_while_one_solves(endless):
    started, results = threading.Event(), []
    endless.configure(should_stop=started.set)
    thread = threading.Thread(target=lambda: results.append(endless.solve()))
    thread.start()
    started.wait()
    try:
        with pytest.raises(ht.UsageError):
            endless.solve()
        assert ht.parse("x > 0").solve().status == "sat"
    finally:
        endless.interrupt()
        thread.join()
    assert results[0].status == "unknown"


# The object's slow finaliser keeps the interpreter in its shutdown until the thread has asked for the GIL.
DAEMON = """
import sys, threading, time
import halftruth as ht

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.15)

def work(solver):
    while True:
        solver.solve()

solver = ht.parse({text}, should_stop={should_stop})
sys.modules["slow"] = Slow()
threading.Thread(target=work, args=[solver], daemon=True).start()
time.sleep(0.1)
"""


@pytest.mark.parametrize(
    ("text", "should_stop"),
    [("'x > 0'", "None"), ("sys.stdin.read()", "None"), ("sys.stdin.read()", "lambda: time.sleep(0.1)")],
)
def test_the_interpreter_may_end_while_a_daemon_thread_solves(pigeonholes, text, should_stop):
    command = [sys.executable, "-c", DAEMON.format(text=text, should_stop=should_stop)]
    done = subprocess.run(command, input=pigeonholes, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, "")


OUT_OF_MEMORY = """
import resource
import halftruth as ht

solver = ht.Solver()
used = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + 2**22, used + 2**22))
try:
    for count in range(100_000):
        solver.formula(f"0.{count:06}" + "7" * 9000)
except MemoryError:
    print("caught")
"""


def test_running_out_of_memory_inside_gmp_is_an_exception():
    done = subprocess.run(
        [sys.executable, "-c", OUT_OF_MEMORY], capture_output=True, text=True, timeout=60, check=False
    )
    assert (done.returncode, done.stdout) == (0, "caught\n")
