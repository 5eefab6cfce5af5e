"""Every measurement, written down as it is made, so that a run can be resumed."""

import json
from dataclasses import astuple, replace
from pathlib import Path

from harness.measure import Measurement


class Journal:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._entries: dict[str, tuple[float, Measurement]] = {}
        text = path.read_text() if path.exists() else ""
        whole_lines = text[: text.rfind("\n") + 1]
        if whole_lines != text:
            with path.open("r+") as file:
                file.truncate(len(whole_lines))
        for line in whole_lines.splitlines():
            key, limit, *fields = json.loads(line)
            self._entries[key] = (limit, Measurement(*fields))

    def recall(self, key: str, limit: float) -> Measurement | None:
        """What a run with this limit would give, if an earlier run tells."""
        if key not in self._entries:
            return None
        earlier_limit, measurement = self._entries[key]
        if measurement.status == "error" or (measurement.status == "stopped" and earlier_limit < limit):
            return None
        if measurement.status == "stopped" or measurement.seconds > limit:
            return replace(measurement, status="stopped", seconds=limit)
        return measurement

    def record(self, key: str, limit: float, measurement: Measurement) -> None:
        self._entries[key] = (limit, measurement)
        with self._path.open("a") as file:
            print(json.dumps([key, limit, *astuple(measurement)]), file=file)
