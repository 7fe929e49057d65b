"""The figures for the repair of pictures: `python tests/scans/measure.py` draws made-up pages and reads them.

Given a folder, it reads the files that its truth.tsv names instead, each with its true steps in hex.
"""

import csv
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from hp67.scans.sources import Pages
from page_maker import Style, draw_page, made_up_program

STYLES = [
    Style("dots", "form", wear=0.6, skew=-3, turn=180),
    Style("dots-thin", columns=3, rows=36, dpi=300, wear=0.4, skew=7),
    Style("cmtt10.ttf", "form", "67", wear=0.5, skew=1, turn=270),
    Style("cmss10.ttf", "codes-first", wear=0.7, skew=-1.5),
    Style("DejaVuSerif-Bold.ttf", "sparse-form", wear=0.9, skew=0.7, turn=90),
    Style("STIXGeneral.ttf", "tape", "67", wear=0.5, skew=-4),
    Style("DejaVuSans.ttf", columns=4, rows=28, dpi=150, wear=0.6, skew=2),
    Style("dots", dpi=150, wear=0.9, skew=-0.8),
    Style("DejaVuSansMono.ttf", "names", columns=3, rows=36, wear=0.3, skew=1),
]


def made_up(folder):
    for seed, style in enumerate(STYLES, 100):
        program = made_up_program(seed, style.columns * style.rows - seed % 4)
        path = folder / f"{style.layout}-{seed}.png"
        draw_page(program, style, seed).save(path)
        yield path, bytes(each.byte for each in program)


def given(folder):
    with (folder / "truth.tsv").open() as table:
        return [(folder / row["file"], bytes.fromhex(row["steps"])) for row in csv.DictReader(table, delimiter="\t")]


def score(path, truth):
    steps = [step for program in Pages([path], None).recover(None, lambda *_: None) for step in program.steps]
    wrong = [step for at, step in enumerate(steps) if truth[at : at + 1] != bytes([step.instruction.byte])]
    unmarked = sum(step.mark != "doubtful" for step in wrong) + max(len(truth) - len(steps), 0)
    doubtful = sum(step.mark == "doubtful" for step in steps)
    return {"steps": len(truth), "right": len(steps) - len(wrong), "unmarked": unmarked, "doubtful": doubtful}


if __name__ == "__main__":
    totals = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for path, truth in given(Path(sys.argv[1])) if sys.argv[1:] else made_up(Path(scratch)):
            start = time.process_time()
            found = score(path, truth)
            print(path.name, found, f"{time.process_time() - start:.0f} s of processor time", flush=True)
            totals.update(found if "names" not in path.name else {})
    print("With keycodes:", dict(totals))
