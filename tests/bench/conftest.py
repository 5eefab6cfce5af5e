import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bench"))


@pytest.fixture
def program():
    return Path(os.environ.get("HALFTRUTH", ROOT / "build" / "halftruth")).resolve()
