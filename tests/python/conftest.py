import halftruth as ht
import pytest


@pytest.fixture
def endless(pigeonholes):
    return ht.parse(pigeonholes)
