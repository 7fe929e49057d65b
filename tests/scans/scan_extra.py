"""What the tests do on a Python without the libraries that read pictures."""

import os
from importlib.util import find_spec

import pytest

LIBRARIES = ("onnxruntime", "rapidocr", "cv2", "pypdfium2")


def need_scan_extra():
    """Skips the test or the module that calls it. CI fails instead, so that it never passes by leaving them out."""
    if missing := [name for name in LIBRARIES if not find_spec(name)]:
        reason = f"needs the extra hp67[scan], and this Python has no {' or '.join(missing)}"
        if os.environ.get("CI"):
            pytest.fail(reason, pytrace=False)
        pytest.skip(reason, allow_module_level=True)
