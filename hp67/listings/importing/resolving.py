"""This module finds whose keycodes a listing has, and which instruction holds when an entry's fields disagree."""

import re
from collections.abc import Sequence

from hp67.listings.contents import Contents, Trouble, Weight, quoted
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.run_on import TWO_NUMBERS
from hp67.listings.keycodes import BY_CODES, belong_to
from hp67.listings.spellings import MAX_WORDS, is_foreign_to, lookup, meanings, nearest, number_steps, readings
from hp67.machine.display import codes_text, keycodes_text
from hp67.machine.instructions import Instruction

# Suggestions take time, and nobody reads the hundredth.
_MOST_SUGGESTIONS = 20
FORMAT_WITH_DIGITS = re.compile(r"(?:[fgh] )?(FIX|SCI|ENG) ?(\d)", re.IGNORECASE)
# Teenix's and Teenio's exporters always misprint these keycodes.
_TEENIX_SLIPS = {"1/X": (35, 52), "ENG": (32, 23), **{f"GTO{key}": (22, 11 + n) for n, key in enumerate("abcde")}}
_TEENIO_SLIPS = {"ST÷i": (35, -24, 0), **{f"ST÷{n}": (36, -24, n) for n in range(10)}}


def model_of(entries: Sequence[StepEntry], named: str | None, contents: Contents) -> str | None:
    """Returns the model whose keycodes or keys the entries have, or None if nothing shows it."""
    votes = {model: sum(_vote(entry, model) for entry in entries) for model in BY_CODES}
    if votes["67"] != votes["97"]:
        return max(votes, key=votes.__getitem__)
    return named or ("67" if any(re.match("[gh] ", entry.name) and entry.known for entry in entries) else None)


def ask_for_model(entries: Sequence[StepEntry], contents: Contents) -> None:
    """Refuses a listing of no known model in which a step depends on it."""
    for entry in entries:
        on_67, on_97 = (lookup(entry.name, model) or _by_codes(entry, model) for model in ("67", "97"))
        if on_67 and on_97 and on_67 != on_97 and not entry.byte:
            what = f"{quoted(entry.name)} is" if entry.known else f"the keycodes {codes_text(entry.codes[0])} are"
            raise contents.error(
                f"{what} {on_67.mnemonic} on the HP-67 and {on_97.mnemonic} on the HP-97, and nothing in the file "
                "tells which. Say with --keycodes 67 or --keycodes 97.",
                entry.line.number,
            )


def instructions_of(entry: StepEntry, model: str | None, contents: Contents) -> Sequence[Instruction | None]:
    """Returns an instruction for each of the entry's steps, or None for one that cannot be read.

    A name counts for more than keycodes, and a byte for more than a name that its keycodes do not confirm.
    """
    if entry.is_number:
        return number_steps(entry.name)
    if model and entry.instruction and is_foreign_to(entry.name, model) and not (entry.codes or entry.byte):
        other = f"{entry.instruction.mnemonic} on the HP-{'97' if model == '67' else '67'}"
        message = f"{quoted(entry.name)} is {other}, and no step on the HP-{model}. Write the step's own name."
        contents.report(Trouble.UNREADABLE, entry.line.number, message)
        return [None]
    model = model or "97"
    if entry.unreadable or not entry.known:
        return [_without_name(entry, model, contents)]
    confirmed = [each for each in meanings(entry.name) if _agrees(entry, each, model)]
    named = next(iter(confirmed), None) or lookup(entry.name, model) or next(iter(readings(entry.name)), None)
    if entry.byte and entry.byte not in meanings(entry.name):
        byte = f"the byte {entry.byte.byte:02X}, which is {entry.byte.mnemonic}"
        _disagree(entry, byte, "name" if confirmed else "byte", contents)
    chosen = (named if confirmed else entry.byte or named) or _by_codes(entry, model)
    if chosen:
        _check_codes(entry, chosen, model, contents)
    else:
        _report_unknown(entry, contents)
    return [chosen]


def _vote(entry: StepEntry, model: str) -> int:
    """Gives two votes where name and keycodes agree, and one where the keycodes merely exist."""
    if any(each.keycodes(model) in entry.codes for each in (*meanings(entry.name), entry.byte) if each):
        return 2
    if model == "97" and any(code < 0 for codes in entry.codes for code in codes):
        return 2
    return bool((found := _by_codes(entry, model)) and found.keyable)


def _by_codes(entry: StepEntry, model: str) -> Instruction | None:
    return next((BY_CODES[model][codes] for codes in entry.codes if codes in BY_CODES[model]), None)


def _agrees(entry: StepEntry, instruction: Instruction, model: str) -> bool:
    return instruction.keycodes(model) in entry.codes and all(belong_to(each, instruction) for each in entry.codes)


def _without_name(entry: StepEntry, model: str, contents: Contents) -> Instruction | None:
    found, line = entry.byte or _by_codes(entry, model), entry.line.number
    if found and entry.name:
        field = "byte is" if entry.byte else f"keycodes {codes_text(entry.codes[0])} are"
        message = f"{quoted(entry.name)} is no known name. The {field} {found.mnemonic}, and that was used."
        kind, weight = (Trouble.PASSED_OVER, Weight.WARNING) if entry.byte else (Trouble.UNREADABLE, Weight.FAULT)
        contents.report(kind, line, message, weight)
    elif entry.name:
        _report_unknown(entry, contents)
    elif not found:
        message = f"{codes_text(entry.codes[0])} are the keycodes of no HP-{model} instruction. Correct them."
        contents.report(Trouble.UNREADABLE, line, message)
    if found:
        _check_codes(entry, found, model, contents)
    return found


def _check_codes(entry: StepEntry, chosen: Instruction, model: str, contents: Contents) -> None:
    if not entry.codes or _agrees(entry, chosen, model):
        return
    wrong = next((codes for codes in entry.codes if not belong_to(codes, chosen)), entry.codes[0])
    meant = BY_CODES[model].get(wrong)
    what = f"which are {meant.mnemonic if meant else 'no instruction'} on the HP-{model}"
    other = f"the keycodes '{codes_text(wrong)}', {what} ({chosen.mnemonic} is {keycodes_text(chosen, model)})"
    used = "name" if chosen in meanings(entry.name) else "byte" if entry.byte else "first"
    teenix = "//" in entry.line.plain[: entry.end] and _TEENIX_SLIPS.get(chosen.mnemonic) == wrong
    teenio = entry.byte == chosen and _TEENIO_SLIPS.get(chosen.mnemonic) == wrong
    _disagree(entry, other, used, contents, "Teenix" if teenix else "Teenio" if teenio else "")


def _disagree(entry: StepEntry, other: str, used: str, contents: Contents, exporter: str = "") -> None:
    stated = quoted(entry.name or entry.line.text[entry.body : entry.end])
    excuse = f" {exporter}'s exporter always misprints them." if exporter else ""
    message = f"{stated} disagrees with {other}.{excuse} The {used} was used."
    contents.report(Trouble.DISAGREEMENT, entry.line.number, message, Weight.NOTE if exporter else None)


def _report_unknown(entry: StepEntry, contents: Contents) -> None:
    words = entry.name
    if re.fullmatch(r"\d*,\d*", words):
        cure = "Write a number with a decimal point."
    elif entry.unreadable and words in TWO_NUMBERS.findall(entry.line.plain):
        cure = "If these are two numbers, put ENTER between them."
    elif len(words.split()) >= MAX_WORDS:
        cure = "Put # before a comment."
    elif digits := FORMAT_WITH_DIGITS.fullmatch(words):
        cure = f"The digits are a step of their own: write {digits[1]} and DSP {digits[2]}."
    elif (
        sum(finding.kind is Trouble.UNREADABLE for finding in contents.findings[: 5 * _MOST_SUGGESTIONS])
        < _MOST_SUGGESTIONS
    ):
        near = nearest(words)
        cure = f"Did you mean '{near}'? Put # before a comment." if near else "Put # before a comment."
    else:
        cure = ""
    if entry.line.text.strip() != words and entry.unreadable:
        words = f"{quoted(words)}, in {quoted(entry.line.text)},"
    else:
        words = quoted(words)
    contents.report(Trouble.UNREADABLE, entry.line.number, f"{words} is not an instruction. {cure}".rstrip())
