import halftruth as ht
import pytest


@pytest.fixture
def endless():
    """A problem that no search decides while a test waits."""
    return ht.parse(ht.generate("lukasiewicz", 800, 4800))
