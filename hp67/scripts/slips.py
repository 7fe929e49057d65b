"""Some key text is valid, but its writer cannot have meant it: `3 4 +`, `2 ENTER 3 ^`, `FIX 4`.

Handbooks write numbers digit by digit, and use what is already on the stack, so each rule asks for more than a pattern.
"""

from collections.abc import Sequence

from hp67.machine.instruction_record import Effect
from hp67.machine.instructions import BY_MNEMONIC
from hp67.machine.program import DISPLAY_FORMATS
from hp67.machine.state import State
from hp67.scripts.words import NUMBER, SWITCH, Word

_ENTER = "ENT↑"
_DROPPING = frozenset(("+", "-", "×", "÷", "Yˣ", "HMS+"))
_OF_TWO = _DROPPING | {"%", "%CH", "→P", "→R", "X⇄Y"}
_RECALLING = frozenset(("Pi", "LSTX", *(name for name, each in BY_MNEMONIC.items() if each.family == "RCL")))
# After these, nobody can tell from the text what the stack holds.
_STIRRING = frozenset(
    ("R/S", "R↓", "R↑", "RCLΣ", "x̄", "S", *(name for name, each in BY_MNEMONIC.items() if each.family == "GSB"))
)
_FUNCTIONS = frozenset(
    name
    for name, each in BY_MNEMONIC.items()
    if each.traced and each.effect is Effect.ENABLES and not each.family and name not in _RECALLING | _STIRRING
)
# These make use of a number that has just been keyed.
_USING = _FUNCTIONS | {
    *(_ENTER, "CHS", "EEX", "Σ+", "Σ-", "R/S"),
    *(name for name, each in BY_MNEMONIC.items() if each.family.startswith(("ST", "GSB")) or each.skips),
}
# T copies itself as the stack drops, so a full stack never runs short.
_FULL = 4
# That is an ENTER and a number for each of its levels.
_WORDS_TO_FILL_THE_STACK = 2 * _FULL


def format_cure(display_format: str, digits: str) -> str:
    return (
        f"{display_format} takes no argument, so '{display_format} {digits}' keys the number {digits}. "
        f"To show {digits} decimals, write '{display_format} DSP {digits}'."
    )


class Slips:
    """Follows the stack through key text, from the state `m` or from power-on.

    The lines of a script follow on from each other, so only a text that is `whole` is judged by how it ends.
    """

    def __init__(self, m: State | None = None, whole: bool = True) -> None:
        m = m or State()
        self._whole = whole
        self._editing = m.switch_at_prgm
        self._lift = m.lift
        # These are the words of the number being keyed, with any CHS and EEX.
        self._entry: list[str] = []
        if m.entry and not m.running:
            self._entry = [m.entry, "EEX"] if "e" in m.entry else [m.entry]
        # What the machine holds may have been keyed digit by digit, so its length says nothing.
        self._taken_over = self._entry[:1]
        self._in_use = bool(m.running or m.y or (m.x and not m.entry))
        # This is how many numbers the text has given for functions to work on.
        self._operands = len(self._entry[:1])
        # These are the latest lone digits that ran together.
        self._joined: list[str] = []
        self._enter_is_spelt_out = False

    def lose_track(self) -> None:
        """Notes that something that is not in the text may fill the stack."""
        self._operands, self._entry, self._joined = _FULL, [], []

    def marked(self, words: list[Word]) -> list[Word]:
        doubts = {0: self._in_algebraic_order(words)} if self._whole and len(words) > 1 else {}
        if self._in_use and not (self._lift and not self._entry and _begins_like_a_sum(words)):
            self._operands = _FULL
        self._in_use = False
        for index, word in enumerate(words):
            if word.meaning == NUMBER:
                doubt = self._runs_on(word)
            else:
                doubt = self._follow(word) or self._misnamed(words, index)
            if doubt:
                doubts[index] = doubt
        for index, doubt in doubts.items():
            if doubt:
                words[index] = words[index]._replace(doubt=doubt)
        return words

    def _in_algebraic_order(self, words: Sequence[Word]) -> str:
        first, second, last = words[0], words[1], words[-1]
        if self._editing or self._entry or not self._lift or last.meaning != NUMBER:
            return ""
        if first.meaning == NUMBER and second.meaning in _DROPPING and words[2].meaning == NUMBER:
            keyed, cure = words[:3], f"{first.text} ENTER {words[2].text} {second.text}"
        elif first.meaning in _FUNCTIONS and second is last and not self._in_use:
            keyed, cure = words, f"{last.text} {'CHS' if first.meaning == '-' else first.text}"
        else:
            return ""
        written = " ".join(word.text for word in keyed)
        return f"'{written}' has the function before its number. On this calculator it comes after: '{cure}'."

    def _runs_on(self, word: Word) -> str:
        entry = self._entry
        if not entry:
            self._push()
        entry.append(word.text)
        if len(entry) == 1 or "EEX" in entry or self._editing:
            return ""
        if len(word.text) > 1 or (len(entry[-2]) > 1 and entry[:-1] != self._taken_over):
            return f"'{word.text}' runs on from '{' '.join(entry[:-1])}' as one number. Put ENTER between them."
        return ""

    def _push(self) -> None:
        self._operands, self._lift = max(self._operands + self._lift, 1), True

    def _follow(self, word: Word) -> str:
        """Takes in a word that is no number, and says if it finds too few because digits ran together."""
        meaning, entry = word.meaning, self._entry
        if meaning == "EEX" or (meaning == "CHS" and entry):
            if not entry:
                self._push()
            entry.append(meaning)
            return ""
        if meaning == SWITCH:
            if word.text.upper() in ("PRGM", "RUN"):
                self._editing, self._entry, self._joined = word.text.upper() == "PRGM", [], []
            elif word.text.upper() == "OFF":
                self._operands, self._entry, self._joined = 0, [], []
            return ""
        digits = entry[:-1] if entry[-1:] == ["CHS"] else entry
        if len(digits) > 1 and all(len(digit) == 1 and digit.isdecimal() for digit in digits):
            self._joined = digits
        self._entry = []
        if self._editing:
            return ""
        joined, short = self._joined, meaning in _OF_TWO and self._operands < 2
        self._move_stack(meaning)
        if not (short and joined):
            return ""
        self._joined = []
        return (
            f"'{' '.join(joined)}' keys the one number {''.join(joined)}, which leaves '{word.text}' without a second. "
            f"For separate numbers, write '{' ENTER '.join(joined)}'."
        )

    def _move_stack(self, meaning: str) -> None:
        if meaning in _STIRRING or meaning not in BY_MNEMONIC:
            self.lose_track()
        elif meaning in _RECALLING:
            self._push()
        elif (effect := BY_MNEMONIC[meaning].effect) is not Effect.KEEPS:
            drops = meaning in _DROPPING and self._operands < _FULL
            self._operands = max(self._operands - drops, 1) + (meaning == _ENTER)
            self._lift = effect is not Effect.DISABLES

    def _misnamed(self, words: Sequence[Word], index: int) -> str:
        word = words[index]
        if word.meaning in DISPLAY_FORMATS:
            return _format_with_argument(word, words[index + 1 : index + 5])
        if word.meaning != _ENTER:
            return ""
        if word.text != "^":
            self._enter_is_spelt_out = True
            return ""
        after_number = bool(index) and words[index - 1].meaning == NUMBER
        comes_to_nothing = self._whole and len(words) > 2 and _ends_by_entering(words, index)
        if after_number and (self._enter_is_spelt_out or comes_to_nothing):
            return "'^' is the ENTER↑ key. For a power, write y^x after both numbers, as in '2 ENTER 3 y^x'."
        return ""


def _ends_by_entering(words: Sequence[Word], start: int) -> bool:
    """Returns whether the text only fills the stack from here on, and so calculates nothing."""
    if len(words) - start > _WORDS_TO_FILL_THE_STACK:
        return False
    return all(word.meaning in (NUMBER, _ENTER, "PRTX") for word in words[start:])


def _is_digit(word: Word) -> bool:
    return word.meaning == NUMBER and len(word.text) == 1 and word.text != "."


def _begins_like_a_sum(words: Sequence[Word]) -> bool:
    """Returns whether the words begin as `3 4 +` does. `1 0 ×` and `1 2 5 +` more likely go on with X."""
    return len(words) > 2 and all(map(_is_digit, words[:2])) and words[1].text != "0" and words[2].meaning in _DROPPING


def _format_with_argument(word: Word, after: Sequence[Word]) -> str:
    if not after or not _is_digit(after[0]):
        return ""
    meanings = [each.meaning for each in after[1:]]
    digit_by_digit = meanings[:2] == [NUMBER, NUMBER] or any(each.text == "." for each in after[1:2])
    return "" if digit_by_digit or (meanings and meanings[0] in _USING) else format_cure(word.meaning, after[0].text)
