import signal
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
