import re

from hypothesis import given
from hypothesis import strategies as st

from hp67.scripts.folding import folded


def test_a_block_is_counted_and_a_few_repeats_are_left_as_they_are():
    assert folded("abc" * 100 + "ax") == [*"abcabca", "(the last 3 lines repeat 98 more times)", "x"]
    assert folded("a" * 20) == list("a" * 20)
    assert len(folded("aaaaaaab" * 1000)) < 30


@given(st.lists(st.tuples(st.text("abc", min_size=1, max_size=30), st.integers(1, 40)), max_size=5))
def test_the_counts_give_back_every_line(blocks):
    lines, unfolded = [line for block, times in blocks for line in block * times], []
    for line in folded(lines):
        if count := re.fullmatch(r"\(the last (\d*) ?lines? repeats? ([\d,]+) more times?\)", line):
            unfolded += unfolded[-int(count[1] or 1) :] * int(count[2].replace(",", ""))
        else:
            unfolded.append(line)
    assert unfolded == lines
