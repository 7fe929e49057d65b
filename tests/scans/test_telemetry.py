import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
STAND_IN = """
import os
print("imported with", os.environ.get("ORT_DISABLE_TELEMETRY"))
def disable_telemetry_events():
    print("switched off")
"""


def test_telemetry_is_off_before_the_import_and_switched_off_after_it(tmp_path):
    (tmp_path / "onnxruntime.py").write_text(STAND_IN)
    environment = {**os.environ, "ORT_DISABLE_TELEMETRY": "0", "PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
    command = [sys.executable, "-c", "import hp67.scans.images.runtime"]
    output = subprocess.run(command, env=environment, capture_output=True, check=True, text=True).stdout
    assert output.splitlines() == ["imported with 1", "switched off"]


def test_no_other_module_imports_onnxruntime():
    importing = re.compile(r"^\s*(import|from) (onnxruntime|rapidocr)", re.MULTILINE)
    found = [path.name for path in (ROOT / "hp67").rglob("*.py") if importing.search(path.read_text(encoding="utf-8"))]
    assert found == ["runtime.py"]
