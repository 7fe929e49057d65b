"""TeoCalc's cards are text, with sections for the title, the captions, the steps and the registers."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from hp67.arithmetic.numbers import ZERO
from hp67.cards.file_format import File, FileFormat
from hp67.cards.panamatik import REGISTER_ORDER, read_names
from hp67.files import printable
from hp67.listings.contents import CAPTION_KEYS, REGISTERS, Choices, Contents, Trouble, quoted
from hp67.listings.header import register_value
from hp67.machine.instructions import INSTRUCTIONS

_STRING = r'"(?P<quoted>(?:\\.|[^"\\\n])*+)"'
# TeoCalc's comments are // and /* */. Those after ; and "# " are not its own, but hp67 has always taken them.
_STRING_OR_COMMENT = re.compile(
    rf"{_STRING}|(?:;|(?<!\S)#(?! *\d+[ \t]*(?:$|[;/])|\d)).*|//(?P<line>.*)|/\*(?P<block>(?s:.*?))(?P<end>\*/|\Z)",
    re.M,
)
_SECTION = re.compile(r"\[ *([A-Za-z][\w .]+?) *\]\s*(?:[#;].*)?")
_SETTING = re.compile(r"([\w.]+)\s*=\s*(.*)")
_STRINGS = re.compile(r'(?:"(?:\\.|[^"\\])*+"\s*,?\s*)++(?:[#;].*)?')
_BYTE = re.compile(r"# *(\d\S*)\s*(?=;|$)|#\d")
# One word straight after # may be a byte in hex, such as #FA, or a step's name.
_MISWRITTEN_BYTE = re.compile(r"#[^\s#]+\s*(?:$|//|/\*)")
_ESCAPES = {'"': '"', "\\": "\\", "n": "\n", "r": "", "t": " "}
_SIGNATURE = re.compile(r'^[ \t]*(?:Format[ \t]*=[ \t"]*TeoCalc|TargetCpu[ \t]*=|CodeEncoding[ \t]*=)', re.I | re.M)
# These settings of [General] tell how to use the card.
_INSTRUCTIONS = ("description", "usage", "runhint")
# Other sections describe the card's face in settings like this. Any other line there may be a step or a register.
_DESCRIPTION_OF_FACE = re.compile(r'[A-Za-z][\w.]*\s*=\s*["\[]|["\]]')


class _Setting(NamedTuple):
    name: str
    # A key of [Label] has a caption and a hint. Every other setting has one value.
    values: list[str]
    line: int

    @property
    def value(self) -> str:
        return ", ".join(self.values)


def _recognises(file: File) -> bool:
    return bool(_SIGNATURE.search(file.text[:20_000]))


def _read(file: File, contents: Contents, choices: Choices) -> None:
    contents.text = file.text
    lines, comments = _without_comments(file.text, contents)
    code = [""] * len(lines)
    settings: dict[str, list[_Setting]] = {"general": [], "label": [], "data": []}
    strays, section = [], "general"
    for number, line in enumerate(lines, 1):
        if opening := _SECTION.fullmatch(line[:200]):
            section = opening[1].lower()
        elif section == "code":
            step = _with_byte_named(line, contents, number)
            code[number - 1] = f"{step} ; {comments[number]}" if comments.get(number) else step
        elif not line or line.startswith(("#", ";")):
            continue
        elif section in settings and (setting := _setting(line, number, section)):
            settings[section].append(setting)
        elif section == "data":
            raise contents.error(f"{quoted(line)} is not a register. Write one like '1 = 2.54'.", number)
        else:
            strays.append(number)
    _check_kind(settings["general"], contents)
    _read_code(code, contents, choices)
    _read_data(settings["data"], contents)
    if not contents.steps and not contents.registers:
        raise contents.error("is a TeoCalc card with nothing under [Code] or [Data]. Use a whole copy of the file.")
    _read_face(settings["general"], settings["label"], contents)
    contents.left_out = strays
    if lost := next((number for number in strays if not _DESCRIPTION_OF_FACE.match(lines[number - 1])), None):
        message = f"{quoted(lines[lost - 1])} is not under [Code] or [Data], and was left out."
        contents.report(Trouble.PASSED_OVER, lost, message)


def _without_comments(text: str, contents: Contents) -> tuple[list[str], dict[int, str]]:
    """Returns the lines without TeoCalc's comments, and the text of those comments by line number."""
    kept: list[str] = []
    comments: dict[int, str] = {}
    number, position = 1, 0
    for found in _STRING_OR_COMMENT.finditer(text):
        comment = found["block"] if found["line"] is None else found["line"]
        if comment is None:
            continue
        number += text.count("\n", position, found.start())
        if found["end"] == "":
            raise contents.error("the comment that opens with /* here never ends. Close it with */.", number)
        comments |= {at: part.strip() for at, part in enumerate(comment.split("\n"), number) if part.strip()}
        kept += [text[position : found.start()], "\n" * comment.count("\n") or " "]
        number, position = number + comment.count("\n"), found.end()
    return [line.strip() for line in "".join([*kept, text[position:]]).split("\n")], comments


def _with_byte_named(line: str, contents: Contents, number: int) -> str:
    """TeoCalc writes a step for which it has no name, such as RCLΣ, as # and its byte in decimal."""
    found = _BYTE.match(line)
    if not found:
        if _MISWRITTEN_BYTE.match(line):
            message = f"{quoted(line)} was taken for a comment. If it is a step, write its byte in decimal, as in #15."
            contents.report(Trouble.PASSED_OVER, number, message)
        return line
    if not re.fullmatch("[0-9]{1,3}", found[1] or "") or int(found[1]) >= len(INSTRUCTIONS):
        raise contents.error(
            f"{quoted(line)} is no byte. Write one as #0 to #255, and put // before a comment.", number
        )
    return f"{INSTRUCTIONS[int(found[1])].mnemonic} {line[found.end() :]}"


def _setting(line: str, number: int, section: str) -> _Setting | None:
    found = _SETTING.fullmatch(line)
    if not found or (section == "label" and found[1] not in tuple(CAPTION_KEYS)):
        return None
    name, text = found.groups()
    values = [text]
    if _STRINGS.fullmatch(text):
        strings = takewhile(lambda each: each["quoted"] is not None, _STRING_OR_COMMENT.finditer(text))
        values = [_unescaped(each["quoted"]) for each in strings]
    return _Setting(name if section == "label" else name.lower(), values, number)


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), text)


def _read_face(general: Sequence[_Setting], labels: Sequence[_Setting], contents: Contents) -> None:
    """Takes the title, the captions and the instructions. A key's hint becomes a line of the instructions."""
    given = {setting.name: setting.value for setting in general}
    contents.title = _one_line(given.get("title", ""))
    if "targetcpu" in given:
        contents.model = given["targetcpu"][-2:]
    instructions = [given.get(name, "") for name in _INSTRUCTIONS]
    for key, (caption, *hints), _ in labels:
        if caption.strip():
            contents.captions[key] = _one_line(caption)
        instructions += [f"{key}: {hint}" for hint in hints if hint.strip()]
    lines = "\n".join(filter(None, instructions)).split("\n")
    contents.instructions = "\n".join(map(_one_line, lines)).strip()


def _one_line(text: str) -> str:
    return printable(text.replace("\n", " ")).strip()


def _check_kind(general: Sequence[_Setting], contents: Contents) -> None:
    for name, (value, *_), line in general:
        if name == "targetcpu" and not re.fullmatch(r"(?:T|HP)-?[69]7", value, re.IGNORECASE):
            other = re.fullmatch(r"(?:T|HP)-?(\d\d[A-Z]?)", value.upper())
            whose = f"an HP-{other[1]} card" if other else "another calculator's card"
            raise contents.error(f"TargetCpu {quoted(value)} makes this {whose}. hp67 reads only T-67 cards.", line)
    for name, (value, *_), line in general:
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
    for setting in data:
        name, value, line = setting.name, setting.value, setting.line
        if not re.fullmatch("[0-9]{1,2}", name) or int(name) >= REGISTERS:
            raise contents.error(f"there is no register {quoted(name)}. They are numbered 0 to {REGISTERS - 1}.", line)
        register = REGISTER_ORDER[int(name)]
        if register in given:
            raise contents.error(f"register {name} is given twice. Keep one of its lines.", line)
        given[register] = register_value(value.partition(";")[0], contents, line)
    if given:
        contents.registers = dict.fromkeys(REGISTER_ORDER, ZERO) | given


FORMAT = FileFormat("t67", ".t67", _recognises, _read)
