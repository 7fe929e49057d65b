import random

import pytest

from hp67 import parse_program

pytestmark = pytest.mark.benchmark(group="import")

WORDS = "It is a long story of the card and how we came to write it in 1978, as I said to a friend at the time."


def test_three_steps_among_100_kb_of_prose(benchmark):
    choose = random.Random(1)
    prose = "\n".join(" ".join(choose.choices(WORDS.split(), k=14)) for _ in range(950))
    text = f"{prose}\n\nLBL A\nX^2\nRTN\n\n{prose}"
    assert len(text) > 100_000
    with pytest.warns(match="left out"):
        assert benchmark(parse_program, f"{text}\n\nSTO 1").steps == bytes.fromhex("FA 02 0E")
