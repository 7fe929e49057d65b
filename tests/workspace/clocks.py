"""A test moves these clocks itself, so that nothing depends on how busy the computer is."""

from itertools import count

from hp67.workspace.real_time import SLICE_SECONDS


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def stopwatch(moves_a_slice=1000):
    """The runner looks at it once a move."""
    return count(0, SLICE_SECONDS / moves_a_slice).__next__
