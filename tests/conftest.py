from itertools import combinations

import pytest


@pytest.fixture(scope="session")
def pigeonholes():
    """Pigeons that outnumber their holes: no search decides that while a test waits."""
    pigeons = [[f"v{20 * pigeon + hole}" for hole in range(20)] for pigeon in range(21)]
    apart = [f"min({a}, {b}) = 0" for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    return "\n".join([f"max({', '.join(places)})" for places in pigeons] + apart)
