"""The figures for mending: `python tests/mending/measure_mends.py` plants slips in card I, and plays Example 1.

With `rare`, the slips are in steps that the card has only once, which its habits do not suggest.
"""

import json
import os
import random
import subprocess
import sys
import time

from hp67 import read_program
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.printer import listing_line
from hp67.mending.changes import StepChange, lookalikes

CARD = read_program("pauly-gaschuetz-1979/card-1").steps
KEYABLE = [each.byte for each in INSTRUCTIONS if each.keyable]
COMMAND = [sys.executable, "-m", "hp67", "check", "--repair", "-", "--script", "pauly-gaschuetz-1979/example-1"]
KINDS = ["any other", "another of the card's", "look-alike", "swapped", "left out"]
RARE = [step for step, byte in enumerate(CARD, 1) if CARD.count(byte) == 1]

if __name__ == "__main__":
    choose, is_rare = random.Random(77), sys.argv[1:] == ["rare"]
    for kind in ["left out", "any other"] * 3 if is_rare else KINDS * 3 + KINDS[:2] * 2:
        step = choose.choice(RARE) if is_rare else choose.randrange(223) + 1
        alike = sorted(each.byte for each in lookalikes(INSTRUCTIONS[CARD[step - 1]]))
        slips = [StepChange("changed", step, choose.choice(pool)) for pool in (KEYABLE, CARD, alike or KEYABLE)]
        wrong = [*slips, StepChange("swapped", step), StepChange("dropped", step)][KINDS.index(kind)].applied(CARD)
        listing = "\n".join(listing_line(number, INSTRUCTIONS[byte]) for number, byte in enumerate(wrong, 1))
        start, used = time.monotonic(), sum(os.times()[2:4])
        result = json.loads(subprocess.run([*COMMAND, "--json"], input=listing.encode(), capture_output=True).stdout)
        mends = [bytes.fromhex(each["program"]) for each in result["mends"]]
        found = f"mend {mends.index(CARD) + 1} of {len(mends)}" if CARD in mends else "not found"
        found = found if result["example"]["failure"] else "harmless"
        times = f"{time.monotonic() - start:.0f} s, {sum(os.times()[2:4]) - used:.0f} s of processor time"
        print(f"step {step:03d}, {kind}: {found}, {result['example']['trials']} trials, {times}", flush=True)
