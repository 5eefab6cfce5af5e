"""The user's cluster, or one on this machine."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from uuid import uuid4

from distributed import Client, Event, LocalCluster

LOOPBACK = "127.0.0.1"


@contextmanager
def local_client(workers: int | None = None) -> Iterator[Client]:
    """A cluster of worker processes, by default one a core, that listens only on loopback and has no dashboard."""
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=LOOPBACK,
            dashboard_address=None,
            # The scheduler serves health checks over HTTP even without a dashboard.
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def open_job(client: Client | None, workers: int | None) -> Iterator[tuple[Client, str]]:
    """Gives the client, and the name of an event that is set for as long as the job's tasks are wanted."""
    with nullcontext(client) if client else local_client(workers) as connected:
        name = f"halftruth-{uuid4().hex}"
        wanted = Event(name, connected)
        wanted.set()
        try:
            yield connected, name
        finally:
            wanted.clear()
