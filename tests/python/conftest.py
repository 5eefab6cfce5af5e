from itertools import combinations

import halftruth as ht
import pytest


@pytest.fixture
def endless():
    """Pigeons that outnumber their holes: no search decides that while a test waits."""
    pigeons = [[f"v{20 * pigeon + hole}" for hole in range(20)] for pigeon in range(21)]
    apart = [f"min({a}, {b}) = 0" for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    return ht.parse("\n".join([f"max({', '.join(places)})" for places in pigeons] + apart))
