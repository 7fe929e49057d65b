"""The figures for the repair of pictures. `python tests/scans/measure.py` draws made-up pages and reads them.

Add `plain` or `forms` for only those pages. Given a folder, it reads the files that the folder's truth.tsv names,
each with its true steps in hex.
"""

import csv
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from form_maker import FormStyle, draw_form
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
# Each has the length of its program.
FORMS = [
    (FormStyle(offset=0.5, drift=0.6, skew=-1.2), 112),
    (FormStyle(face="dots-thin", offset=-0.2, drift=1.1, skew=0.9, dpi=300), 203),
    (FormStyle(finish="aged", drift=-1, skew=0.6), 74),
    (FormStyle(face="DejaVuSansMono.ttf", finish="photo", offset=0.3, drift=0.7, skew=-4), 112),
    (FormStyle("numbered", "dots-thin", "aged", drift=-0.8, skew=1.5), 109),
    (FormStyle("numbered", finish="photo", drift=0.9, skew=2), 58),
    (FormStyle("typed", "cmtt10.ttf", skew=-0.5), 224),
    (FormStyle("typed", "STIXGeneralItalic.ttf", "aged", skew=1), 112),
    (FormStyle("typed", "DejaVuSerif.ttf", "photo", skew=5), 97),
    (FormStyle("tape", "dots-thin", "photo", skew=8), 44),
    (FormStyle("names", "dots-thin", skew=-0.6, dpi=300), 112),
    (FormStyle("list", "DejaVuSansMono.ttf", skew=1.1), 120),
]


def plain_pages(folder):
    for seed, style in enumerate(STYLES, 100):
        program = made_up_program(seed, style.columns * style.rows - seed % 4)
        path = folder / f"{style.layout}-{seed}.png"
        draw_page(program, style, seed).save(path)
        yield path, bytes(each.byte for each in program)


def forms(folder):
    for seed, (style, length) in enumerate(FORMS, 500):
        program = made_up_program(seed, length)
        per_page = length if style.layout == "list" else 112
        pages = [draw_form(program[at : at + per_page], style, seed, at + 1) for at in range(0, length, per_page)]
        path = folder / f"{style.layout.replace('list', 'list-of-names')}-{style.finish}-{seed}.tif"
        pages[0].save(path, save_all=True, append_images=pages[1:])
        yield path, bytes(each.byte for each in program)


def given(folder):
    with (folder / "truth.tsv").open() as table:
        return [(folder / row["file"], bytes.fromhex(row["steps"])) for row in csv.DictReader(table, delimiter="\t")]


def score(path, truth):
    programs = Pages([path], None).recover(None, lambda *_: None)
    steps = [step for program in programs for step in program.steps]
    wrong = [step for at, step in enumerate(steps) if truth[at : at + 1] != bytes([step.instruction.byte])]
    return {
        "files": 1,
        "of the right length": int([len(program.steps) for program in programs] == [len(truth)]),
        "steps": len(truth),
        "right": len(steps) - len(wrong),
        "unmarked": sum(step.mark != "doubtful" for step in wrong) + max(len(truth) - len(steps), 0),
        "doubtful": sum(step.mark == "doubtful" for step in steps),
    }


def measure(title, files):
    with_keycodes, names_alone = Counter(), Counter()
    for path, truth in files:
        start = time.process_time()
        found = score(path, truth)
        print(path.name, found, f"{time.process_time() - start:.0f} s of processor time", flush=True)
        (names_alone if "names" in path.name else with_keycodes).update(found)
    print(f"{title}, with keycodes: {dict(with_keycodes)}\n{title}, names alone: {dict(names_alone)}")


if __name__ == "__main__":
    drawn = {"plain": plain_pages, "forms": forms}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or drawn:
            measure(name, drawn[name](Path(scratch)) if name in drawn else given(Path(name)))
