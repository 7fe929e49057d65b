"""Draws docs/triangle.png, the made-up page of the tutorial in scans.md. Run it from the project's folder."""

import sys
from pathlib import Path

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS.parent / "tests" / "scans"))

from hp67.machine.instructions import BY_MNEMONIC  # noqa: E402
from page_maker import Style, draw_page  # noqa: E402

# Heron's formula, with the author's slip at step 021: it should be √X.
NAMES = "*LBLA STO3 X⇄Y STO2 + X⇄Y STO1 + 2 ÷ STO0 RCL1 GSB1 × RCL2 GSB1 × RCL3 GSB1 × X² RTN *LBL1 RCL0 X⇄Y - RTN"

if __name__ == "__main__":
    page = draw_page([BY_MNEMONIC[name] for name in NAMES.split()], Style("dots", rows=14, skew=1.2, wear=0.4))
    page.crop((0, 0, page.width, page.height // 3)).convert("1").save(DOCS / "triangle.png", optimize=True)
