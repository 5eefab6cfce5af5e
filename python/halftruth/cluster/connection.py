"""The user's cluster, or one on this machine."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from uuid import uuid4

import dask.config
from distributed import Client, Event, LocalCluster

LOOPBACK = "127.0.0.1"
# With a worker on every core, the time that Dask spends watching itself is taken from the search.
_LITTLE_MONITORING = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system-monitor.interval": "5s",
}


@contextmanager
def local_client(workers: int | None = None) -> Iterator[Client]:
    """A cluster of worker processes, by default one a core, that listens only on loopback and has no dashboard."""
    with dask.config.set(_LITTLE_MONITORING):
        cluster = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=LOOPBACK,
            dashboard_address=None,
            # The scheduler serves health checks over HTTP even without a dashboard.
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
        )
    with cluster, Client(cluster, set_as_default=False) as client:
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
