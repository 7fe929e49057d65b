import json
from collections import Counter

import pytest

from hp67.studies.ledger import ogle


def test_the_ledger_passes_with_its_findings(hp67):
    result = hp67("verify", "--json")
    rows = json.loads(result.stdout)["rows"]
    assert result.exit_code == 0
    assert Counter(row["verdict"] for row in rows) == {"agrees": 290, "misprint": 14, "not-reproducible": 27}
    misprints = {(row["quantity"], row["printed"]): row for row in rows if row["verdict"] == "misprint"}
    assert misprints["K", "1.117"]["emulator"] == "1.176776795"
    assert misprints["ts", "0.094"]["emulator"] == "0.09461425205"
    assert misprints["F", "23.31"]["reference"] == pytest.approx(16.73965)


def test_a_new_disagreement_fails(hp67, monkeypatch):
    monkeypatch.setattr(ogle, "_EXCUSES", {})
    result = hp67("verify")
    assert (result.exit_code, "differs: Ogle 2017" in result.stdout) == (1, True)


@pytest.mark.parametrize("example", range(1, 6))
@pytest.mark.parametrize("model", ["67", "97"])
def test_the_bundled_scripts(example, model, hp67):
    result = hp67("verify", f"pauly-gaschuetz-1979/example-{example}", "--model", model)
    assert (result.exit_code, "Passed." in result.stdout) == (0, True)


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("2 SQRT\nexpect X 1.414", 0, "agrees"),
        ("2 SQRT\nexpect X 1.415", 1, "line 2"),
        ("2 SQRT", 1, "expect"),
        ("2 SQRRT", 2, "line 1"),
    ],
)
def test_the_status_of_a_script(script, status, message, hp67, tmp_path):
    (tmp_path / "a.keys").write_text(script)
    result = hp67("verify", tmp_path / "a.keys")
    assert (result.exit_code, message in result.output) == (status, True)
