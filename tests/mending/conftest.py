import math
from pathlib import Path

import pytest

from hp67.mending import repair


@pytest.fixture
def mended(tmp_path, monkeypatch):
    """Repairs a listing by a script's text, or by a bundled script. A count of trials bounds it, and no clock."""
    monkeypatch.chdir(tmp_path)

    def run(listing, keys, max_trials=300):
        Path("in.txt").write_text(listing, encoding="utf-8")
        Path("example.keys").write_text(keys, encoding="utf-8")
        script = "example.keys" if "\n" in keys else keys
        return repair("in.txt", script=script, time_limit=math.inf, max_trials=max_trials)

    return run
