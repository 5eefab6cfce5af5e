import os
import pickle
import signal
import time
from fractions import Fraction

import halftruth as ht
import psutil
import pytest
from distributed import Event, get_client
from halftruth import cluster
from halftruth.cluster import cubes, sharing, tasks
from halftruth.cluster.tasks import Outcome

SAT, UNSAT, UNKNOWN = ht.Status.SAT, ht.Status.UNSAT, ht.Status.UNKNOWN


@pytest.fixture(scope="module")
def client():
    with cluster.local_client(2) as connected:
        yield connected


def problems():
    sizes = [("lukasiewicz", 20, 70), ("lukasiewicz", 20, 200), ("godel", 20, 200), ("product", 8, 30)]
    return [ht.parse(ht.generate(*size, seed=5)) for size in sizes]


def refuted_volume(result):
    return sum(Fraction(1, 2 ** len(run.cases)) for run in result.cubes if run.status is UNSAT)


def replace_task(monkeypatch, behaviour):
    """Cubes of depth below 2 are split on v0 and v1 whatever the machine's speed; `behaviour` may take over a leaf."""

    def task(run, pickled_solver, cube, seconds):
        if len(cube) < 2:
            return Outcome(UNKNOWN, ran_long=True, split=(f"v{len(cube)}", Fraction(1, 2)))
        return behaviour([case.above for case in cube]) or tasks.solve_cube(run, pickled_solver, cube, 600)

    monkeypatch.setattr(cubes, "solve_cube", task)


def test_the_local_cluster_has_two_processes_on_loopback(client):
    workers = set(client.run(os.getpid).values())
    assert len(workers - {os.getpid()}) == 2
    sockets = [each for pid in (os.getpid(), *workers) for each in psutil.Process(pid).net_connections()]
    assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}


def test_many_problems_get_the_answers_of_one_process(client, tmp_path):
    (tmp_path / "root.fz").write_text("logic product\nx & x = 1/2\n")
    *results, root = cluster.solve_many([*problems(), tmp_path / "root.fz"], client)
    assert [result.status for result in results] == [solver.solve().status for solver in problems()]
    assert {result.status for result in results} == {SAT, UNSAT}
    assert str(root["x"]) == "2^(-1/2)"


def test_cubes_give_the_answers_of_one_process(client):
    for solver in [*problems(), ht.parse(ht.generate("lukasiewicz", 40, 320))]:
        result = cluster.solve(solver, client, slice_seconds=0.001, width=4)
        assert result.status == solver.solve().status
        assert (refuted_volume(result) >= 1) == (result.status is UNSAT)


def test_cubes_are_split_only_to_keep_workers_busy(client, monkeypatch):
    """A cube outlasts any time limit that it is given, down to a depth of 6."""

    def task(run, pickled_solver, cube, seconds):
        if not cube or (seconds is not None and len(cube) < 6):
            return Outcome(UNKNOWN, ran_long=True, split=(f"v{len(cube)}", Fraction(1, 2)))
        return Outcome(UNSAT)

    monkeypatch.setattr(cubes, "solve_cube", task)
    result = cluster.solve(ht.parse("v0 < v1\nv1 < v0"), client, timeout=120, width=2)
    assert (result.status, refuted_volume(result)) == (UNSAT, 1)
    assert 2 <= sum(run.status is UNSAT for run in result.cubes) < 32


def test_a_cube_is_stopped_midway_for_idle_workers(client, monkeypatch):
    """The half below v0 = 1/2 is refuted at once, and the other runs until it is told to stop."""

    def task(run, pickled_solver, cube, seconds):
        if cube and (len(cube) == 2 or not cube[0].above):
            return Outcome(UNSAT)
        while cube and Event(run, get_client()).is_set():
            time.sleep(0.01)
        return Outcome(UNKNOWN, ran_long=True, split=(f"v{len(cube)}", Fraction(1, 2)))

    monkeypatch.setattr(cubes, "solve_cube", task)
    result = cluster.solve(ht.parse("v0 < v1\nv1 < v0"), client, timeout=120)
    assert (result.status, refuted_volume(result)) == (UNSAT, 1)
    assert sorted(len(run.cases) for run in result.cubes if run.status is UNSAT) == [1, 2, 2]


def test_a_running_cube_stops_when_told(client, endless):
    """Its event is not set, so it is told at once."""
    outcome = client.submit(tasks.solve_cube, "job/1", pickle.dumps(endless), (), None, pure=False).result(120)
    assert (outcome.status, outcome.ran_long) == (UNKNOWN, True)


def test_a_worker_gets_the_clauses_of_another_by_way_of_the_scheduler(client):
    text = ht.generate("lukasiewicz-long", 30, 170, seed=3)
    sender, receiver = ht.parse(text), ht.parse(text)
    couriers = [sharing.Courier("job", solver) for solver in (sender, receiver)]
    assert sender.solve().status is UNSAT
    couriers[0].trade(client)
    assert list(client.get_metadata("job").values()) == [b""]
    for turn in (1, 0, 1, 1):
        couriers[turn].trade(client)
    assert receiver.solve().status is UNSAT
    assert 0 < receiver.statistics()["imported_clauses"] <= sender.statistics()["conflicts"]


def test_running_cubes_send_parcels_and_the_end_of_the_search_drops_them(client, monkeypatch):
    """The task ends the search once its real cube has posted something."""

    def task(run, pickled_solver, cube, seconds):
        job = run.partition("/")[0]
        while not any((get_client().get_metadata(job, None) or {}).values()):
            assert tasks.solve_cube(run, pickled_solver, cube, 0.5).status is UNKNOWN
        return Outcome(UNKNOWN, message=job)

    monkeypatch.setattr(cubes, "solve_cube", task)
    job = cluster.solve(ht.parse(ht.generate("lukasiewicz-long", 100, 560)), client, timeout=120).message
    assert job.startswith("halftruth-")
    assert client.get_metadata(job) is None


def test_the_run_on_the_whole_problem_answers_while_cubes_go_on(client, monkeypatch):
    def task(run, pickled_solver, cube, seconds):
        if run.endswith("/1"):
            return tasks.solve_cube(run, pickled_solver, cube, None)
        time.sleep(0.05)
        return Outcome(UNKNOWN, ran_long=True)

    monkeypatch.setattr(cubes, "solve_cube", task)
    assert cluster.solve(ht.parse("v0 < v1\nv1 < v0"), client, timeout=120).status is UNSAT


@pytest.mark.parametrize(("text", "status"), [("v0 = 1/2\nv1 > 1/2", SAT), ("v0 < v1\nv1 < v0", UNSAT)])
def test_a_worker_killed_midway_loses_no_cube(monkeypatch, tmp_path, text, status):
    killed = tmp_path / "killed"

    def die_once(sides):
        if sides == [False, True] and not killed.exists():
            killed.touch()
            os.kill(os.getpid(), signal.SIGKILL)

    replace_task(monkeypatch, die_once)
    result = cluster.solve(ht.parse(text), workers=2)
    assert killed.exists()
    assert result.status is status
    assert (refuted_volume(result) == 1) == (status is UNSAT)


def test_one_open_cube_prevents_unsat(client, monkeypatch):
    replace_task(monkeypatch, lambda sides: all(sides) and Outcome(UNKNOWN, message="out of memory"))
    result = cluster.solve(ht.parse("v0 < v1\nv1 < v0"), client)
    assert (result.status, result.message, refuted_volume(result)) == (UNKNOWN, "out of memory", 0.75)


def test_a_false_model_from_a_worker_is_caught(client, monkeypatch):
    replace_task(monkeypatch, lambda sides: Outcome(SAT, values={"v0": Fraction(1), "v1": Fraction(0)}))
    assert cluster.solve(ht.parse("v0 < v1"), client).status is UNKNOWN


def test_the_end_of_a_search_frees_the_workers(client, endless):
    result = cluster.solve(endless, client, timeout=0.5, slice_seconds=3600)
    assert (result.status, result.cubes) == (UNKNOWN, ())
    pinned = [client.submit(time.time, workers=[worker], pure=False) for worker in client.nthreads()]
    assert len([future.result(timeout=120) for future in pinned]) == 2
