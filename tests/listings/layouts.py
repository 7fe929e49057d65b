"""Any program written out in the shapes in which listings are found."""

from itertools import zip_longest

from hp67.listings.spellings import plain_name
from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.machine.printer import listing_line, traced_line


def on67(step):
    return keycodes_text(step, "67")


def on97(step):
    return keycodes_text(step, "97")


def each(line):
    return lambda steps: [line(number, step) for number, step in enumerate(steps, 1)]


def teenix(steps):
    lines = each(lambda n, step: f"{f'{n}. {keys_67(step)}':20}// {on67(step):>8}")(steps)
    return ["HP-67", "// A title", "// and 2 more lines", *lines]


def teenio(steps):
    lines = each(lambda n, step: f"{n:03d}   {step.byte:02X}    {plain_name(step):13}[{on97(step)}]")(steps)
    return [
        "A program for the HP-97",
        "Input: 2, 3 or 5; press A.",
        "",
        "Step  Opcode  Instruction  [key code]",
        "",
        *lines,
    ]


def teenio_cards(steps):
    line = "{:03d}   {}     {:02X}    {:13}[{}]".format
    return each(lambda n, step: line(n, 1 + (n > 112), step.byte, plain_name(step), on97(step)))(steps)


def rpn97(steps):
    for number, step in enumerate(steps, 1):
        if step.family == "LBL" and step.operand.isalpha():
            yield f"*{plain_name(step)}:"
        yield f"{number:03d}: {on97(step)} {plain_name(step)}" + " [021]" * (step.family in ("GTO", "GSB"))


def panamatik(steps):
    lines = [f"{plain_name(step):9}; {step.mnemonic:9}{on67(step)}" for step in steps]
    return ["HP67", "", "PROGRAM", "", *lines, "END"]


def run_on(steps):
    names = [plain_name(step) for step in steps]
    return [" ".join(names[start : start + 5]) for start in range(0, len(names), 5)]


def form(steps, height=56):
    cells = [
        f"{f'{n:03d}' * (n % 10 == 0 or n == 1)}\t{step.mnemonic}\t{on97(step)}" for n, step in enumerate(steps, 1)
    ]
    height = min(height, (len(cells) + 1) // 2)
    for top in range(0, len(cells), 2 * height):
        yield "STEP\tKEY ENTRY\tKEY CODE\tCOMMENTS\tSTEP\tKEY ENTRY\tKEY CODE\tCOMMENTS"
        left, right = cells[top : top + height], cells[top + height : top + 2 * height]
        for row, pair in enumerate(zip_longest(left, right, fillvalue="")):
            yield ("\tthe running total\t" if row % 7 == 3 else "\t\t").join(pair)


def columns(line, count, across=False):
    def write(steps):
        cells = [f"{text:30}" for text in each(line)(steps)]
        height = -(-len(cells) // count)
        rows = (cells[row * count : (row + 1) * count] if across else cells[row::height] for row in range(height))
        return ["".join(row) for row in rows]

    return write


LAYOUTS = {
    "tape": each(listing_line),
    "traced tape": each(traced_line),
    "teenix": teenix,
    "teenio": teenio,
    "teenio with cards": teenio_cards,
    "hp67emu": each(lambda n, step: f"{n:03d}  {step.byte:02X}  {plain_name(step)}"),
    "rpn-97": rpn97,
    "paste": each(lambda n, step: plain_name(step)),
    "printed names": each(lambda n, step: step.mnemonic),
    "keys of the 67": each(lambda n, step: keys_67(step)),
    "blog": each(lambda n, step: f"{n:03d}: {plain_name(step)}; {on67(step).replace(' ', ', ')}\n"),
    "panamatik": panamatik,
    "semicolon comments": each(lambda n, step: f"{plain_name(step):9}; note {n}"),
    "source": each(lambda n, step: f"\t{plain_name(step)}" + " // keep 2 of them" * (n % 3 == 0)),
    "tutorial": each(lambda n, step: f"{plain_name(step):12}" + "This is what it does" * (n % 2)),
    "run-on": run_on,
    "forum": each(lambda n, step: f"0{step.operand}" if step.family == "digit" else plain_name(step)),
    "form": form,
    "two columns": columns(listing_line, 2),
    "three columns, codes first": columns(lambda n, step: f"{n:03d} {on67(step):>8}  {keys_67(step)}", 3),
    "across the page": columns(lambda n, step: f"{n:03d} {plain_name(step)}", 3, across=True),
    "museum": each(lambda n, step: f"{n:03d} {plain_name(step)}"),
    "unpadded": each(lambda n, step: f"{n} {plain_name(step)}"),
    "codes of the 97": each(lambda n, step: on97(step)),
    "codes of the 67": each(lambda n, step: on67(step)),
    "numbered codes": each(lambda n, step: f"{n:03d}  {on67(step)}"),
    "name and codes": each(lambda n, step: f"{step.mnemonic} {on97(step)}"),
    "codes and name": each(lambda n, step: f"{on67(step):>8}  {keys_67(step)}"),
    "single spaces": each(lambda n, step: f"{n:03d} {plain_name(step)} {on67(step)}"),
    "tabs": each(lambda n, step: f"{n}\t{plain_name(step)}\t{on97(step)}\ta comment"),
    "csv": each(lambda n, step: f"{n},{plain_name(step)},{on67(step)}"),
    "semicolons": each(lambda n, step: f"{n:03d};{step.mnemonic};{on97(step)}"),
    "table": each(lambda n, step: f"| {n:03d} | {on97(step)} | {step.mnemonic} | a comment |"),
    "brackets": each(lambda n, step: f"{n}) {plain_name(step)} ({on67(step)})"),
    "byte last": each(lambda n, step: f"{n:03d}  {plain_name(step):10}{step.byte:02X}"),
    "both models": each(lambda n, step: f"{n:03d}  {plain_name(step):10}{on67(step):10}{on97(step):>9}"),
}


def written(layout, steps):
    return "".join(f"{line.rstrip(' ')}\n" for line in LAYOUTS[layout](steps))
