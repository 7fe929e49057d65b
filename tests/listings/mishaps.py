"""What befalls a listing's lines on their way from one person to another."""

import re

# None of these is in any instruction's name, so that no slip makes another sound step.
STRAY = "j§w@"
DECORATIONS = [
    "> {}",
    "• {}",
    "**{}**",
    "_{}_",
    "<b>{}</b>",
    "'{}'",
    "({})",
    "=> {}",
    "Step: {}",
    "then {}",
    "{} <-- here",
    "{}!",
    "{}...",
    "{}<br>",
]
JOINTS = [" ", "  ", "\t", ", ", "; ", " | "]


def spoil(lines, at, choose):
    """A stray character within a line, or in place of a letter."""
    line = lines[at]
    place = choose.choice([found.start() for found in re.finditer(r"\S|$", line)])
    replaced = line[place : place + 1].isalpha() and choose.random() < 0.5
    lines[at] = line[:place] + choose.choice(STRAY) + line[place + replaced :]


def decorate(lines, at, choose):
    lines[at] = choose.choice(DECORATIONS).format(lines[at])


def join(lines, at, choose):
    # Nothing can tell a comment that ends in "8" from a comment and then the step 8, with one space between.
    joints = JOINTS[1:] if re.search(r"[a-z]{4}$", lines[at]) else JOINTS
    lines[at : at + 2] = [choose.choice(joints).join(lines[at : at + 2])]


MISHAPS = {"spoil": spoil, "decorate": decorate, "join": join}


def befall(text, mishap, count, choose):
    """The first and last lines are picked most, since that is where a step is most easily taken for prose."""
    lines = text.splitlines()
    for _ in range(count):
        filled = [at for at, line in enumerate(lines) if line.strip()]
        MISHAPS[mishap](lines, choose.choice([*filled[:1], *filled[-2:], choose.choice(filled)]), choose)
    return "".join(f"{line}\n" for line in lines)
