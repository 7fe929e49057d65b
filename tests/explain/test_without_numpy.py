"""The page that runs in a browser has only a few libraries, and numpy is not one of them."""

import subprocess
import sys

PROGRAM = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "click", "rich", "textual"]))
from hp67.debugger import Debugger
from hp67.debugger.why import why
from hp67.explain import explain

print(explain("tutorial/heron", "3 ENTER 4 ENTER 4 A").accuracy["R0"].value)
debugger = Debugger()
debugger.keys("3 1/x 3 × 1 -")
print("error of -1.00e-10" in why(debugger.history, "X"))
"""


def test_explain_and_why_need_no_numpy():
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", PROGRAM], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["5.5", "True"], "")
