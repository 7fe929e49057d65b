"""People write an instruction in many ways. The printed names come from the instruction table."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from hp67.listings.numbers import NUMBER, written_number
from hp67.listings.shifts import SHIFTS, needs_no_shift, reshifted, shifted_function
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction
from hp67.machine.keyboard import MODELS

# "g LBL f a" and "h STO + ( i )" are about as long as a name gets.
MAX_WORDS = 5

# These are the names besides the printed one. The first is the one that we write where ASCII is needed.
_NAMES = {
    "1/X": "1/X, /X",
    "X²": "X^2, Xsqr, SQRE, X**2",
    "√X": "SQRT, SQR",
    "Σ+": "Sig+, E+, Sum+",
    "Σ-": "Sig-, E-, Sigma-minus, Sum-",
    "RCLΣ": "RCL Sig+, RCL E+, RCL Sum+",
    "Yˣ": "Y^X, YtoX, Y**X",
    "eˣ": "e^X, EXP, etoX",
    "10ˣ": "10^X, 10toX, ^X",
    "→P": "R->P, R>P, ->POL",
    "→R": "P->R, P>R, ->REC, R<-",
    "ENT↑": "ENTER, ENTER^, ENT, ^",
    "÷": "/, DIVIDE",
    "+": "+, ADD",
    "-": "-, SUBTRACT",
    "×": "*, X, MULTIPLY",
    "R/S": "R/S, STOP",
    "EEX": "EEX, EE",
    "PSE": "PAUSE",
    "N!": "N!, !, X!",
    "x̄": "X-bar, Xbar, Xmean, X-, AVG, MEAN",
    "S": "S, STDEV, SDEV",
    "%CH": "%CH, %CHG, Δ%",
    "SIN⁻¹": "SIN-1, ASIN, SIN^-1, ARCSIN",
    "COS⁻¹": "COS-1, ACOS, COS^-1, ARCCOS",
    "TAN⁻¹": "TAN-1, ATAN, TAN^-1, ARCTAN",
    "FRC": "FRAC",
    "X⇄Y": "X<>Y, <>",
    "X⇄I": "X<>I",
    "P⇄S": "P<>S",
    "R↓": "Rdn, RDOWN, ROLDN, ROLLD, ROLLDN, ROLL DOWN, RD, Rv",
    "R↑": "Rup, ROLUP, ROLL UP, RU",
    "PRTX": "-x-, PRINT X",
    "D→R": "D->R, D>R, ->RAD",
    "R→D": "R->D, R>D, ->DEG, ->D, D<-",
    "→HMS": "->H.MS, H->HMS, H>HMS",
    "HMS→": "H.MS->, HMS->H, HMS>H, H<-, ->H",
    "HMS+": "H.MS+",
    "SPC": "SPACE, PRT SPC, PRT SPACE, PRINT SPACE",
    "PRST": "STK, PRT STACK, PRT STK, PRINT STACK, STACK",
    "PREG": "REG, PRT REG, PRINT REG",
    "LSTX": "LSTX, LAST X",
    "WDTA": "W/DATA, WDATA",
    "MRG": "MERGE",
    "Pi": "Pi",
    "GRAD": "GRD",
    "CLRG": "CLREG",
    "X≠Y?": "X!=Y?",
    "X≠0?": "X!=0?",
    "X≤Y?": "X<=Y?",
    "ISZI": "ISZ",
    "DSZI": "DSZ",
    "DSZi": "DSZ (i), DIS (i), DIS i",
    "RCLI": "RC I, I",
    "STOI": "ST I",
    "RCLi": "RCL (i), (i)",
}
# These may stand before a family's operand, besides the printed name.
_STEMS = {
    "LBL": ("LBL", "*LBL", "LABEL", *(f"{mark}LBL" for mark in "♦◆◊◇⧫•●▸►▶")),
    "GTO": ("GTO", "GOTO"),
    "GSB": ("GSB", "GOSUB"),
    "SF": ("SF", "STF"),
    "CF": ("CF", "CLF"),
    "ST+": ("STO +", "ST+"),
    "ST-": ("STO -", "ST-"),
    "ST×": ("STO *", "ST*", "STOX", "STX"),
    "ST÷": ("STO /", "ST/"),
    "digit": ("", "0"),
}
# These names have a second meaning, but only where keycodes or a byte say so.
_IF_CONFIRMED = {"->R": "D→R", "X-Y": "X⇄Y", "ISZ": "ISZi", "DSZ": "DSZi", "NOTE": "0÷", "BANK": "4ZG", "CLOC": "*LBLi"}

_SIGNS = {
    "-": "−–—‐‑‒",
    "/": "÷⁄∕\N{RATIO}",
    "*": "×✕✖∗·⋅",
    "->": "→⟶➔",
    "<-": "←",
    "<>": "⇄⇆↔⇔⇌⇋≷≶«⟷",
    "SIG": "Σ∑σ",
    "!=": "≠#",
    "<=": "≤≦⩽",
    "PI": "πΠ",
    "SQRT": "√",
    "^": "↑⬆",
    "DN": "↓⬇",
    "BAR": "\N{COMBINING MACRON}\N{COMBINING OVERLINE}",
    "": " \N{VARIATION SELECTOR-16}",
}
_TO_ASCII = {ord(sign): text for text, signs in _SIGNS.items() for sign in signs}
_VARIANTS = {"<->": "<>", "<=>": "<>", "><": "<>", "/=": "!=", "SIGMA": "SIG", "H.MS": "HMS", "SQRTX": "SQRT"}
_VARIANT = re.compile("|".join(map(re.escape, _VARIANTS)))
# A test may have its relation in letters, as in "X NE Y?".
_RELATIONS = {"NE": "!=", "EQ": "=", "GT": ">", "LT": "<", "LE": "<="}
_RELATION = re.compile(rf"(?<=[ .])(?:{'|'.join(_RELATIONS)})(?=[ .])", re.IGNORECASE)
# A shorter word is one slip away from too many names.
_SHORTEST_SLIP = 3
# The longest name is "SIGMA-MINUS" when it is folded, and far shorter than 40 characters with its spaces.
_LONGEST_SLIP, _LONGEST_NAME = 12, 40
# These are no slips, but other calculators' names.
_OTHER_FUNCTIONS = (
    *("SINH", "COSH", "TANH", "ASINH", "ACOSH", "ATANH", "COT", "SEC", "CSC", "SIGN", "SGN", "LOG2", "INV"),
    *("ISG", "DSE", "RAN", "RAND", "END", "MIN", "RET", "CLR", "CLA", "CLD", "CLP", "CLS", "ADV", "SST", "DEL", "DEC"),
)
_STEMS_ALONE = frozenset(instruction.family for instruction in INSTRUCTIONS)
_NO_SIGN = re.compile(r"[^-+*/<>=]")
_LOOKALIKES = str.maketrans("OL", "01")
_SHIFT = re.compile(r"([fghFGH]) (.+)|([fgh])([^a-z0-9].*)")


def plain_name(instruction: Instruction) -> str:
    """Returns a spelling in ASCII, with a space before any operand."""
    if instruction.mnemonic in _NAMES:
        return _NAMES[instruction.mnemonic].split(", ")[0]
    if instruction.family in ("", "digit"):
        return instruction.mnemonic
    stem = _STEMS.get(instruction.family, (instruction.family,))[0]
    return f"{stem} {instruction.operand.replace('i', '(i)')}"


@lru_cache(maxsize=8192)
def lookup(text: str, model: str | None = None) -> Instruction | None:
    """Returns the one instruction that a text spells, with or without inner spaces and a shift key.

    `f +` is another instruction on each model, and is none without a `model`.
    """
    if text in BY_MNEMONIC:
        return BY_MNEMONIC[text]
    text = " ".join(text.split())
    # The shift key is tried first, because "g RAD" is not GRAD.
    if shifted := _SHIFT.fullmatch(text):
        shift, name = (shifted[1] or shifted[3]).lower(), shifted[2] or shifted[4]
        if shift == "g" and _fold(name) == "->R":
            return BY_MNEMONIC["D→R"]
        if len(name) == 1 and name in "ABCDEabcde":
            return BY_MNEMONIC[f"GSB{name.lower()}"] if shift == "f" else None
        if pressed := _pressed(shift, name):
            either = set(pressed.values())
            return pressed.get(model or "") or (either.pop() if len(either) == 1 else None)
        found = _unshifted(name)
        # The keys say "LBL f" and "GSB f" in blue, so g makes their label a small one.
        if found and shift == "g" and found.family in ("LBL", "GSB") and found.operand in tuple("ABCDE"):
            return BY_MNEMONIC[found.mnemonic[:-1] + found.operand.lower()]
        if found and not needs_no_shift(found):
            return found
    return _unshifted(text)


@lru_cache(maxsize=8192)
def readings(text: str) -> frozenset[Instruction]:
    """Returns what a name stands for on either model. It is a known name if there is anything."""
    usual = lookup(text)
    found = [usual] if usual or text[:1] not in "fF" else [lookup(text, model) for model in MODELS]
    return frozenset(filter(None, found))


@lru_cache(maxsize=8192)
def meanings(text: str) -> frozenset[Instruction]:
    """Returns what a name may stand for when keycodes or a byte confirm it. Most names have one meaning."""
    if text in BY_MNEMONIC and text != "→R":
        return readings(text)
    shifted = _SHIFT.fullmatch(text)
    name = shifted[2] or shifted[4] if shifted else text
    others = (_unshifted(name) if shifted else None, BY_MNEMONIC.get(_IF_CONFIRMED.get(_fold(name), "")))
    return readings(text) | frozenset(filter(None, others))


def is_foreign_to(text: str, model: str) -> bool:
    """Returns whether `text` is keys that give a step only on the other model, as `f CLx` does."""
    shifted = _SHIFT.fullmatch(text)
    pressed = _pressed((shifted[1] or shifted[3]).lower(), shifted[2] or shifted[4]) if shifted else {}
    return bool(pressed) and model not in pressed


def with_its_shift(text: str, model: str | None) -> Instruction | None:
    """Returns what a name's key gives with the shift key that stands before it, if that is another step.

    `g SIN` is read as SIN, but on the HP-67 those keys give SIN⁻¹.
    """
    shifted, named = _SHIFT.fullmatch(text), lookup(text, model)
    if not (shifted and named and named == _unshifted(shifted[2] or shifted[4])):
        return None
    return reshifted(named, (shifted[1] or shifted[3]).lower(), model)


def is_of_a_relative(text: str) -> bool:
    """Returns whether a known name is spelt as on the HP-65, where the step works in another way."""
    return bool(re.fullmatch(r"(?:[fgh] )?TF ?\d\??", text, re.IGNORECASE))


def is_borrowed(text: str) -> bool:
    """Returns whether a name is one that we take from other calculators, and that a comment or title may as well be."""
    return bool(re.fullmatch(r"STOP|EE|SUM ?[-+]|TF ?\d\??", text, re.IGNORECASE))


def key_faces(text: str) -> list[str]:
    """Returns the printed names of the keys in `text`, one for each word."""
    return [_face(word) for word in text.split()]


def name_length(words: Sequence[str]) -> int:
    """Counts the first words that are one instruction, where other steps may follow with only a space between."""
    for count in range(min(MAX_WORDS, len(words)), 0, -1):
        found = readings(" ".join(words[:count]))
        if found and (count == 1 or _belong_together(words[:count], next(iter(found)))):
            return count
    return 0


def may_begin(word: str) -> bool:
    """This quick test passes the first word of every name, and few other words."""
    folded = _fold(word)
    return folded in _beginnings() or (word[:1] in "fgh" and folded[1:] in _beginnings())


@lru_cache(maxsize=8192)
def is_part_of_a_name(word: str) -> bool:
    return may_begin(word) or word.upper() in _inner_words()


def number_steps(word: str) -> list[Instruction]:
    """Returns the steps that key a number such as -1.5e3, or none if the word is no number."""
    number = written_number(word) if word[:1] != "+" else None
    return [BY_MNEMONIC[key] for key in number.key_names()] if number and len(number.exponent) <= 2 else []


def nearest(text: str) -> str:
    """Returns the name for which `text` is a likely slip, or "" if there is no one such name."""
    shifted = _SHIFT.fullmatch(text := " ".join(text[:_LONGEST_NAME].split()))
    name = shifted[2] or shifted[4] if shifted else text
    # In much of Europe a colon is the sign of division.
    if ":" in name and (divided := lookup(name.replace(":", "/"))):
        return plain_name(divided)
    if shifted and name[1:] and (unshifted := _unshifted(name)):
        return plain_name(unshifted)
    written = _fold(name).lstrip("*").rstrip("?")
    if not shifted and NUMBER.fullmatch(number := written.translate(_LOOKALIKES)) and number != written:
        return number
    if len(written) < _SHORTEST_SLIP or written in _OTHER_FUNCTIONS:
        return ""
    ranks = {
        spelling: (rank, instruction.operand.isalpha() and instruction.operand != name[-1])
        for spelling, (folded, instruction) in _usual_spellings().items()
        if (rank := _slip_rank(written, folded)) is not None and _keeps_its_meaning(written, folded, instruction)
    }
    best = [spelling for spelling, rank in ranks.items() if rank == min(ranks.values())]
    return best[0] if len({lookup(spelling) for spelling in best}) == 1 else ""


def _slip_rank(written: str, name: str) -> int | None:
    """Returns how one slip makes `written` of `name`, with the commonest kind as 0, or None if none does."""
    shorter, longer = sorted((written, name), key=len)
    if len(shorter) != len(longer):
        return 1 if shorter in _without_one(longer) else None
    wrong = [at for at in range(len(name)) if written[at] != name[at]]
    if len(wrong) == 2 and wrong[1] == wrong[0] + 1 and sorted(written) == sorted(name):
        return 0
    if len(wrong) == 1:
        return 0 if written.translate(_LOOKALIKES) == name.translate(_LOOKALIKES) else 2
    return None


def _keeps_its_meaning(written: str, name: str, instruction: Instruction) -> bool:
    """Returns whether a suggestion leaves a test's relation, the signs and the operand as they were written."""
    if instruction.skips or re.search("[<>^]", name):
        return written.translate(_LOOKALIKES) == name.translate(_LOOKALIKES)
    if _NO_SIGN.sub("", written) != _NO_SIGN.sub("", name) or written in _STEMS_ALONE:
        return False
    if instruction.operand == "i":
        return written.rstrip(")").endswith("I")
    if not instruction.operand:
        # The 3 of "EEX 3" and the 2 of "1/2" are meant.
        loses_digit = written[-1] in "23456789" and written[-1] != name[-1]
        return len(name) >= _SHORTEST_SLIP and written[:-1] not in _STEMS_ALONE and not loses_digit
    operand = instruction.operand.upper().translate(_LOOKALIKES)
    # "STO 12" has an operand too long, and "ST0 2" a zero for its O.
    too_long = written[-2].isdecimal() and written[-3] != "T"
    return written[-1].translate(_LOOKALIKES) == operand and not too_long


@lru_cache(maxsize=1)
def _usual_spellings() -> dict[str, tuple[str, Instruction]]:
    """Returns the spellings to suggest, each with its folded form and its instruction."""
    found = {}
    for instruction in filter(lambda each: each.keyable, INSTRUCTIONS):
        others = _NAMES.get(instruction.mnemonic, "").split(", ")
        for spelling in filter(None, (plain_name(instruction), *others, instruction.mnemonic.lstrip("*"))):
            found[spelling] = (_fold(spelling).rstrip("?"), instruction)
    return found


def is_near_miss(text: str) -> bool:
    """Returns whether `text` is one slip from a name of three letters or more, or is a name with no operand."""
    folded = _fold(text[2:] if text[:2] in ("f ", "g ", "h ") else text[:_LONGEST_NAME])
    return _SHORTEST_SLIP <= len(folded) <= _LONGEST_SLIP and not _slips().isdisjoint(_without_one(folded))


@lru_cache(maxsize=1)
def _slips() -> frozenset[str]:
    return frozenset(slip for name in _table() if len(name) > 2 for slip in _without_one(name.upper()))


def _pressed(shift: str, faces: str) -> dict[str, Instruction]:
    """Returns what a shift key and some keys' faces give, on each model where they give an instruction."""
    names = key_faces(faces)
    found = {model: shifted_function(shift, names, model) for model in MODELS}
    # "f GTO a" would press the keys of GSB A, which its writer cannot have meant.
    small = faces[-1] if len(names) > 1 and faces.split()[-1] in tuple("abcde") else None
    return {
        model: each for model, each in found.items() if isinstance(each, Instruction) and small in (None, each.operand)
    }


def _face(word: str) -> str:
    found = _unshifted(word)
    return found.mnemonic if found and found.family != "GSB" else word.upper()


def _without_one(text: str) -> set[str]:
    return {text, *(text[:index] + text[index + 1 :] for index in range(len(text)))}


def _belong_together(words: Sequence[str], joined: Instruction) -> bool:
    """Words that make steps by themselves stay apart: "x 2" is not X², "RCL E +" not RCLΣ, "STO 0 4" not STO 4."""
    if words[-1] in SHIFTS:
        # That is the next step's shift key: "%CH g" is not %CHG.
        return False
    if words[0] in SHIFTS and _pressed(words[0], " ".join(words[1:])):
        return True
    if joined.family in ("ISZ", "DSZ") or joined.mnemonic == "ENT↑":
        return True
    if any(lookup(" ".join(words[:cut])) and lookup(" ".join(words[cut:])) for cut in range(1, len(words))):
        return False
    if words[0].isdecimal() and not joined.keyable:
        return False
    steps = words[1:] if len(words) > 2 and words[0] in SHIFTS else words
    return not all(lookup(word) or NUMBER.fullmatch(word) for word in steps)


def _fold(text: str) -> str:
    """Returns the text in ASCII capitals, without spaces, and with one form of each sign."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    if text[:1] in "xX" and _RELATION.search(text):
        text = _RELATION.sub(lambda found: _RELATIONS[found[0].upper()], text).replace(".", "")
    return _VARIANT.sub(lambda found: _VARIANTS[found[0]], text.translate(_TO_ASCII).upper())


def _unshifted(text: str) -> Instruction | None:
    folded, table = _fold(text), _table()
    if text[-1:].islower():
        # The case of an operand matters where both cases exist. A lone "i" is no key.
        return table.get(folded[:-1] + text[-1]) or (table.get(folded) if text != "i" else None)
    return table.get(folded)


def _spellings(instruction: Instruction) -> Iterator[str]:
    """Yields an instruction's folded spellings, in which a small operand stays small."""
    family, operand = instruction.family, instruction.operand
    if instruction.mnemonic == "*LBLi":
        yield from ("*LBLi", "LBLi", "LBL(I)")
    elif instruction.mnemonic in ("CF4", "SF4"):
        yield instruction.mnemonic
    elif family == "F?":
        yield from (
            form.format(operand) for form in ("F{}?", "F?{}", "F?0{}", "F{}SET?", "F{}SET", "FS?{}", "TF{}", "TF{}?")
        )
    elif family:
        forms = [operand]
        if operand == "i":
            forms += ["(I)"] if family in ("STO", "RCL", "ISZ", "DSZ") else ["(I)", "I"]
        elif operand.islower():
            forms += [f"F{operand.upper()}"]
        elif operand.isdigit() and family != "digit":
            forms += [f"0{operand}"]
        yield from (_fold(stem) + form for stem in _STEMS.get(family, (family,)) for form in forms)
        if family == "GSB" and operand in "ABCDEabcde":
            yield operand
    else:
        yield _fold(instruction.mnemonic)
        if instruction.skips:
            yield _fold(instruction.mnemonic).rstrip("?")
    if instruction.mnemonic in _NAMES:
        yield from map(_fold, _NAMES[instruction.mnemonic].split(", "))


@lru_cache(maxsize=1)
def _table() -> dict[str, Instruction]:
    return {spelling: instruction for instruction in INSTRUCTIONS for spelling in _spellings(instruction)}


@lru_cache(maxsize=1)
def _inner_words() -> frozenset[str]:
    return frozenset(re.findall("[A-Z]+", " ".join([*_NAMES.values(), *_RELATIONS, "SET SIGMA"]).upper()))


@lru_cache(maxsize=1)
def _beginnings() -> frozenset[str]:
    return frozenset(name[:end].upper() for name in _table() for end in range(1, len(name) + 1))
