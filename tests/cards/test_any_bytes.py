"""Whatever a reader is given, it returns a card or raises our own error."""

import contextlib
import gzip
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hp67 import Calculator, Card, InputError, Program, read_card, write_card
from hp67.cards import proofread
from hp67.cards.saving import FORMATS
from hp67.listings.contents import Contents
from hp67.machine.instructions import INSTRUCTIONS
from hp67.scans.recovery import recover
from layouts import LAYOUTS, written

pytestmark = pytest.mark.filterwarnings("ignore::hp67.InputWarning")

STEPS = bytes.fromhex("FA111A1539C8D1F1EA3E300E")
quickly = settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
pieces = st.binary(max_size=3) | st.sampled_from([b"\n", b"\t", b";", b" ", b"-", b"001", b"999", b"\xc2\xb2", b"END"])
edits = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), pieces), min_size=1, max_size=6)


def mutated(data, changes):
    for place, length, piece in changes:
        at = int(place * len(data))
        data = data[:at] + piece + data[at + length :]
    return data


def exercise(path):
    with contextlib.suppress(InputError):
        assert all(finding.message for finding in proofread(path)[0].findings)
        card = read_card(path)
        assert card.program or card.registers
        Calculator().load(card)


@quickly
@given(data=st.binary(max_size=300) | st.text(max_size=200).map(str.encode))
def test_arbitrary_bytes(data, saved):
    exercise(saved(data))


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
@quickly
@given(changes=edits)
def test_mutated_listings(layout, changes, saved):
    data = mutated(written(layout, [INSTRUCTIONS[byte] for byte in STEPS]).encode(), changes)
    exercise(saved(data))
    with contextlib.suppress(InputError):
        assert all(program.steps for program in recover(data.decode(errors="replace"), Contents("scan")))


@pytest.mark.parametrize("format", FORMATS)
@quickly
@given(changes=edits)
def test_mutated_cards(format, changes, saved, tmp_path):
    (path,) = write_card(Card(Program(STEPS), (Decimal("1.5"),) * 26), tmp_path / "card", format, overwrite=True)
    data = gzip.decompress(path.read_bytes()) if format == "nonpareil" else path.read_bytes()
    exercise(saved(mutated(data, changes)))


@pytest.mark.parametrize(
    "text",
    ["001  *LBLA     21 11\n002      :        02\n", "HP67\nPROGRAM\nLBL A\n \xa0    V  81\nSTO 0\nEND\n"],
    ids=["a colon between gaps", "a no-break space before a bad name"],
)
def test_findings_of_the_fuzzer(text, saved):
    with pytest.raises(InputError, match="line"):
        read_card(saved(text.replace("  02", "  99")))
