"""This module recognises a listing for one of the HP-67's relatives, which would run here as another program."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.lines import TextLine


class _Sign(NamedTuple):
    calculator: str
    reason: str
    # Each is matched from the start of a line, with and without its step number.
    patterns: tuple[str, ...]


def _steps(*names: str) -> tuple[str, ...]:
    """Returns patterns for these names, after any keycodes and shift key."""
    return tuple(rf"(?:[\d\s,;|]*\d[\s,;|]+)?(?:[fgh] )?\*?(?:{name})" for name in names)


def _keycodes(**codes: str) -> tuple[str, ...]:
    """Returns patterns for a name on one line with its keycodes, whichever comes first."""
    return tuple(rf"(?i)(?=.*(?<![\d-]){each.replace(' ', '[ ,]+')}(?!\d)).*{name}" for name, each in codes.items())


_KEYCODES = "the keycodes are that calculator's"
_NO_SUCH_STEP = "the HP-67 has no such step"
_STEP_JUMP = _Sign("HP-25", "the HP-67 jumps to labels, and not to step numbers", _steps(r"GTO ?[1-4]\d\b"))
_SIGNS = (
    _Sign(
        "HP-65",
        "it takes two steps for what is one on the HP-67, and has keys of its own",
        (
            *_steps(r"(?:LBL|DSP|GTO|STO|RCL|[fg])(?:$|\s\s|[\t,;|])"),
            *_steps("LBL 23$", "DSP 21$", "STO 33$", "RCL 34$", "f 31$", "g 35$"),
            *_steps(r"f\^?[-⁻][1¹]", r"DSP ?\. ?\d", r"TF ?[12]\b"),
            *_keycodes(x="35 07", R="35 0[89]", ST="35 00", LBL="23 1[1-5]", NOP="35 01"),
        ),
    ),
    _Sign("HP-15C or HP-11C", _KEYCODES, _keycodes(LBL="42 21", RTN="43 32", STO=r"44 \.?\d", RCL=r"45 \.?\d")),
    _Sign("HP-34C", _KEYCODES, _keycodes(LBL="25 13", RTN="25 12")),
    _Sign("HP-29C", _KEYCODES, _keycodes(LBL="15 13", RTN="15 12")),
    _Sign(
        "HP-25", _KEYCODES, _keycodes(GTO=r"13 [0-4]\d", STO="23 0[0-7]", RCL="24 0[0-7]", f=r"14 \d\d", g=r"15 \d\d")
    ),
    _Sign(
        "HP-41",
        _NO_SUCH_STEP,
        (
            *_steps(r"(?:LBL|GTO) *[\"“'‘ᵀ]", r"LBL [1-9]\d$", r"XEQ\b", r"\S+ IND\b", r"\.?END\.?$", r"F[SC]\?C\b"),
            *_steps(r"(?:A?VIEW|PROMPT|ARCL|ASTO|CLA|CLST|TONE|BEEP)\b(?! [a-z])", r"(?:STO?[-+*/]?|RCL) [XYZTL]$"),
        ),
    ),
    _STEP_JUMP,
    _Sign(
        "HP-29C, HP-34C or HP-15C",
        _NO_SUCH_STEP,
        _steps(r"(?:STO|RCL|LBL|GTO|GSB) ?[-+*/×÷]? ?\.\d", r"(?:TEST \d|SOLVE|MATRIX|RESULT|HYP)\b(?! [a-z])"),
    ),
    _Sign(
        "HP-34C, HP-41 or HP-15C",
        _NO_SUCH_STEP,
        _steps(r"(?:DSE|ISG)\b", r"(?:STO|RCL) [1-9]\d$", r"RCL ?[-+*/×÷] ?\d$", "[SC]F 0?[5-9]$", r"[xX]<> ?\d\d?$"),
    ),
    _Sign("HP-25, HP-29C or HP-34C", _KEYCODES, _keycodes(ENTER=r"(?:\d\d\W+|ENTER\S*\s+)31")),
    _Sign(
        "HP-25, HP-29C, HP-34C, HP-41 or HP-15C",
        "on the HP-67 the digits are a step of their own, so for FIX 4, write FIX and DSP 4",
        (r"(?:\d[\d ,]* )?(?:[fgh] )?(?:FIX|SCI|ENG) ?\d\b",),
    ),
)
_STEP_NUMBER = re.compile(r"^\W*\d{1,3}(?:[-.:)▸►•◆♦>]\s*|[\s,|]+|(?=\*))(?=\S)")
# A relative's listing shows itself within this many doubtful lines, and within this many characters of one.
_MOST_SUSPECTS = 100
_LONGEST_STEP = 200
# A listing is the HP-67's if this share of its steps have long keycodes that confirm their names.
_SHARE_OF_OURS = 0.25


class OtherCalculator(NamedTuple):
    # The lower the rank, the surer the sign.
    rank: int
    message: str


def sign_of_other_calculator(text: str) -> OtherCalculator | None:
    """Returns the surest sign in one line of text that it belongs to a relative's listing."""
    plain = text[:_LONGEST_STEP].strip()
    for rank, sign in enumerate(_SIGNS):
        if any(re.match(pattern, each) for pattern in sign.patterns for each in (plain, _STEP_NUMBER.sub("", plain))):
            return OtherCalculator(rank, _message(text, sign))
    return None


def _message(text: str, sign: _Sign) -> str:
    return (
        f"{quoted(text)} shows that this is a listing for another calculator, the {sign.calculator}: "
        f"{sign.reason}. Rewrite the program for the HP-67, or mend the line if it is only a slip."
    )


def report_other_calculator(entries: Sequence[StepEntry], left_out: Sequence[TextLine], contents: Contents) -> bool:
    """Refuses a relative's listing, and returns whether this is one."""
    for sign, line in _signs(entries, left_out, contents):
        # It explains all the other findings.
        contents.findings.clear()
        contents.report(Trouble.OTHER_CALCULATOR, line.number, sign.message)
        return True
    return False


def _signs(
    entries: Sequence[StepEntry], left_out: Sequence[TextLine], contents: Contents
) -> Iterator[tuple[OtherCalculator, TextLine]]:
    """Only what is wrong for an HP-67 is looked at, so that a program which is sound on both just runs."""
    # The relatives share single keycodes with the HP-67, but few longer ones.
    ours = sum(entry.confirmations > 0 and any(len(codes) > 1 for codes in entry.codes) for entry in entries)
    if ours > _SHARE_OF_OURS * len(entries) and ours > 1:
        return
    troubled = {finding.line for finding in contents.findings if finding.kind not in (Trouble.MOVED, Trouble.NO_STEP)}
    # Keycodes that are no HP-67's may have passed for a comment.
    troubled |= {entry.line.number for entry in entries if re.match(r"\d\d[ ,]+\d", entry.unmarked_comment)}
    # "FIX 4" in a listing of names is two sound steps, and has its own warning.
    troubled -= {entry.line.number for entry in entries if entry.name in tuple("0123456789") and not entry.numeral}
    lines = sorted(line for line in {*(entry.line for entry in entries), *left_out} if line.number in troubled)
    signs = [(sign, line) for line in lines[:_MOST_SUSPECTS] if (sign := sign_of_other_calculator(line.plain))]
    yield from sorted(signs, key=lambda found: found[0].rank)
    if not any(entry.is_label for entry in entries):
        for entry in filter(lambda entry: re.fullmatch(r"GTO 0\d", entry.name), entries):
            yield OtherCalculator(_SIGNS.index(_STEP_JUMP), _message(entry.line.text, _STEP_JUMP)), entry.line
