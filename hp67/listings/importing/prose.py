"""These tests tell whether text that is no step reads like words, or like a step gone wrong."""

import re

from hp67.listings.spellings import MAX_WORDS, is_near_miss, is_part_of_a_name, lookup, name_length

# A step and the start of its comment are within this many characters, so the rest of a long line is not looked at.
LINE_REACH = 300
_WORD = re.compile(r"[^\W\d_]{2,}")
_GAP = re.compile(r"\s\s|[\t;|\[]|//| [#(]")
# After any bullet or number come words of letters, with single spaces between them.
_OPENING_WORDS = re.compile(r"\s*(?P<count>\d+[.)]? )?(?:[-*•>] )?(?P<words>(?:[^\W\d_]+ ){2,8}[^\W\d_]+)")
_KEYCODE = re.compile(r"(?<![\w.])\d\d(?!\w)")


def opens_as_prose(text: str) -> bool:
    """Returns whether a line opens with words that no layout can read as a step."""
    opening = _OPENING_WORDS.match(text)
    if not opening:
        return False
    words = opening["words"].split()
    # Keycodes can vouch for a few words of a bad name, and a step number for a step with its comment close behind.
    if len(words) <= MAX_WORDS and (opening["count"] or _KEYCODE.search(text)):
        return False
    if opening["count"] and (len(words[0]) == 2 or is_part_of_a_name(words[0])):
        return False
    return sum(word.islower() and not is_part_of_a_name(word) for word in words) > 1


def first_cell(text: str) -> str:
    return next(filter(str.strip, _GAP.split(text[:LINE_REACH].strip(' \t|"'))), "").strip()


def is_sentence(text: str) -> bool:
    words = sum(word[1:].islower() and not lookup(word) for word in _WORD.findall(text[:LINE_REACH]))
    return words > 1 or (words == 1 and text.endswith((":", ".")))


def is_end(name: str) -> bool:
    """Returns whether a name is the END that closes an HP-41's program."""
    return name.upper() in ("END", ".END.")


def is_title(text: str) -> bool:
    """Returns whether the text is a word such as "Sine" or "Cost", which is no slip for SIN or COS."""
    return bool(re.fullmatch(r"\W*[A-Z][a-z]{3,}\W*", text))


def is_prose(text: str) -> bool:
    """Returns whether a whole line is prose. A bad name with a sentence for its comment is not."""
    cell = first_cell(text)
    return (is_sentence(cell) or is_title(text) or len(cell.split()) > 3) and not is_slip(text)


def holds_steps(text: str) -> bool:
    """Returns whether a line has words that belong in a program, and is no sentence about them."""
    opens, closes = (
        re.search(r"\b(?:LBL|XEQ)\b ?\S|\bLBL\w\b", text[:LINE_REACH]),
        re.search(r"\bRTN\W*$", text[-LINE_REACH:]),
    )
    return bool(opens and closes) or (bool(opens or closes) and not is_sentence(text))


def is_slip(text: str) -> bool:
    """Returns whether a line opens with a name that is misspelt, or has a stray sign or word after it."""
    cell = first_cell(text)
    if is_title(cell) or is_sentence(cell) or (cell.endswith(":") and not cell.isupper()):
        return False
    for words in (cell.split(), re.sub(r"^[\W_]+|[\W_]+$", "", cell).split()):
        name = " ".join(words[: name_length(words)])
        if is_near_miss(" ".join(words)) or (len(name) > 2 and not is_title(name) and len(words) < MAX_WORDS):
            return True
    return bool(re.fullmatch(r"[fgh] \S+(?: \S)?", cell))
