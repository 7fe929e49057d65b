"""Two numbers in a row are keyed as one, which no author means."""

from collections.abc import Sequence

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.spellings import lookup, number_steps


def report_numbers_that_run_together(names: Sequence[tuple[str, int]], contents: Contents) -> None:
    """Takes each step's name as it was written, with its line. Single digits in a row are one number, and sound."""
    # This has the names since the number that is being keyed began.
    keyed: list[str] = []
    for name, line in names:
        if not _keys(name):
            keyed = []
            continue
        # CHS does not end a number.
        before = next((each for each in reversed(keyed) if _keys(each) != ["CHS"]), "")
        if number_steps(before) and number_steps(name) and (_is_whole_number(before) or _is_whole_number(name)):
            what = f"{quoted(before)} and {quoted(name)} run together, as if they were one number"
        elif "." in _keys(name) and number_steps(before) and any("." in _keys(each) for each in keyed):
            what = f"{quoted(' '.join([*keyed, name]))} has a second point, so two numbers seem to run together"
        else:
            keyed.append(name)
            continue
        contents.report(Trouble.TWO_READINGS, line, f"{what}. Put ENTER between them, or write them as one.")
        keyed = [name]


def _keys(name: str) -> list[str]:
    """Returns the keys that a name adds to a number, or none if it ends the number."""
    step = lookup(name)
    if step and (step.family == "digit" or step.mnemonic in (".", "CHS", "EEX")):
        return [step.mnemonic]
    return [each.mnemonic for each in number_steps(name)]


def _is_whole_number(name: str) -> bool:
    return len(number_steps(name)) > 1 and not lookup(name)
