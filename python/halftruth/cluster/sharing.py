"""Learned clauses on their way between workers, by way of the scheduler's metadata.

Each worker thread overwrites its own entry and reads all the others. A parcel that is overwritten unread is lost, which
costs a little speed and keeps the scheduler's memory bounded.
"""

from uuid import uuid4

from distributed import Client

from halftruth.solver import Solver

#: What all workers together send in one round.
_ROUND_BYTES = 256 * 1024


class Courier:
    """Serves one solver, which must not have had a query yet. It runs presolve, and so may raise Stopped."""

    def __init__(self, job: str, solver: Solver) -> None:
        self._job = job
        self._mailbox = solver._raw.open_mailbox()
        self._name = uuid4().hex
        self._seen: dict[str, bytes] = {}

    def trade(self, client: Client) -> None:
        entries: dict[str, bytes] = client.get_metadata(self._job, None) or {}
        others = {name: parcel for name, parcel in entries.items() if name != self._name}
        for name, parcel in others.items():
            if parcel != self._seen.get(name):
                self._mailbox.give(parcel)
        self._seen = others
        # A worker that is alone only makes itself known.
        parcel = self._mailbox.take(_ROUND_BYTES // (1 + len(others))) if others else b""
        if parcel or self._name not in entries:
            client.set_metadata([self._job, self._name], parcel)


def drop_parcels(job: str, client: Client) -> None:
    client.set_metadata(job, None)
