import signal

import pytest

from hp67.workspace.signals import Terminated, deferring_signals, raising_on_signals


def test_a_deferred_signal_lets_the_block_finish_and_then_ends_the_command():
    happened = []

    def block():
        with raising_on_signals(), deferring_signals(lambda: happened.append("hurried")):
            signal.raise_signal(signal.SIGTERM)
            happened.append("finished")

    with pytest.raises(Terminated) as caught:
        block()
    assert (happened, caught.value.status) == (["hurried", "finished"], 143)
