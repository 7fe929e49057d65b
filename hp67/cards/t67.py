"""TeoCalc's text cards: sections for the title, the steps and the registers."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hp67.arithmetic.numbers import ZERO
from hp67.cards.file_format import File, FileFormat
from hp67.cards.panamatik import REGISTER_ORDER, read_names
from hp67.files import printable
from hp67.listings.contents import REGISTERS, Choices, Contents, Trouble, quoted
from hp67.listings.header import register_value

_SECTION = re.compile(r"\[ *([A-Za-z][\w .]+?) *\]\s*(?:[#;].*)?")
_SETTING = re.compile(r'([\w.]+)\s*=\s*(?:"(?P<quoted>(?:\\.|[^"\\])*+)"\s*(?:[#;].*)?|(?P<bare>.*))')
_COMMENT_MARKS = ("#", ";", "//")
_SIGNATURE = re.compile(r'^[ \t]*(?:Format[ \t]*=[ \t"]*TeoCalc|TargetCpu[ \t]*=|CodeEncoding[ \t]*=)', re.I | re.M)


class _Setting(NamedTuple):
    name: str
    value: str
    line: int


def _recognises(file: File) -> bool:
    return bool(_SIGNATURE.search(file.text[:20_000]))


def _read(file: File, contents: Contents, choices: Choices) -> None:
    lines = [line.strip() for line in file.text.split("\n")]
    code = [""] * len(lines)
    settings: dict[str, list[_Setting]] = {"general": [], "data": []}
    strays, section = [], "general"
    for number, line in enumerate(lines, 1):
        if opening := _SECTION.fullmatch(line[:200]):
            section = opening[1].lower()
        elif section == "code":
            code[number - 1] = line
        elif not line or line.startswith(_COMMENT_MARKS):
            continue
        elif section not in settings:
            strays.append(number)
        elif found := _SETTING.fullmatch(line):
            value = found["bare"] if found["quoted"] is None else re.sub(r'\\(["\\])', r"\1", found["quoted"])
            settings[section].append(_Setting(found[1].lower(), value, number))
        elif section == "data":
            raise contents.error(f"{quoted(line)} is not a register. Write one like '1 = 2.54'.", number)
        else:
            strays.append(number)
    _check_kind(settings["general"], contents)
    _read_code(code, contents, choices)
    _read_data(settings["data"], contents)
    if not contents.steps and not contents.registers:
        raise contents.error("is a TeoCalc card with nothing under [Code] or [Data]. Use a whole copy of the file.")
    for name, value, _ in settings["general"]:
        if name == "title":
            contents.title = printable(value).strip()
        elif name == "targetcpu":
            contents.model = value[-2:]
    contents.left_out = strays
    # Other sections describe the card's face in settings. Any other line there may be a step, and so may a register's.
    for number in [number for number in strays if not re.match(r'[A-Za-z][\w.]*\s*=\s*["\[]|["\]]', lines[number - 1])][
        :1
    ]:
        message = "is not under [Code] or [Data], and was left out."
        contents.report(Trouble.PASSED_OVER, number, f"{quoted(lines[number - 1])} {message}")


def _check_kind(general: Sequence[_Setting], contents: Contents) -> None:
    for name, value, line in general:
        if name == "targetcpu" and not re.fullmatch(r"(?:T|HP)-?[69]7", value, re.IGNORECASE):
            other = re.fullmatch(r"(?:T|HP)-?(\d\d[A-Z]?)", value.upper())
            whose = f"an HP-{other[1]} card" if other else "another calculator's card"
            raise contents.error(f"TargetCpu {quoted(value)} makes this {whose}. hp67 reads only T-67 cards.", line)
    for name, value, line in general:
        if name in ("codeencoding", "encoding") and value.lower() != "mnemonic":
            cure = "Save the card from TeoCalc with the encoding 'mnemonic'"
            raise contents.error(
                f"its steps are in the encoding {quoted(value)}, which hp67 cannot read. {cure}.", line
            )


def _read_code(lines: Sequence[str], contents: Contents, choices: Choices) -> None:
    read_names(lines, contents, choices)
    contents.model = None
    # Or else a step's number in another encoding would be taken for several digits.
    for step, following in pairwise(contents.steps):
        if step.line and step.line == following.line:
            message = "is more than one step. [Code] has one name a line, in the encoding 'mnemonic'."
            raise contents.error(f"{quoted(lines[step.line - 1])} {message}", step.line)


def _read_data(data: Sequence[_Setting], contents: Contents) -> None:
    given = {}
    for name, value, line in data:
        if not re.fullmatch("[0-9]{1,2}", name) or int(name) >= REGISTERS:
            raise contents.error(f"there is no register {quoted(name)}. They are numbered 0 to {REGISTERS - 1}.", line)
        register = REGISTER_ORDER[int(name)]
        if register in given:
            raise contents.error(f"register {name} is given twice. Keep one of its lines.", line)
        given[register] = register_value(value.partition(";")[0], contents, line)
    if given:
        contents.registers = dict.fromkeys(REGISTER_ORDER, ZERO) | given


FORMAT = FileFormat("t67", ".t67", _recognises, _read)
