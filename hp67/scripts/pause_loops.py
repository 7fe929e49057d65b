"""Programs that loop on PAUSE until a person presses a key, as games do."""

from hp67.machine.state import State

PAUSE_ADVICE = (
    "The program loops on PAUSE, where it waits for keys. Play it in 'hp67 panel', "
    "or give it keys with a script's on-pause lines."
)
# More than anybody watches, at 1.3 s each.
MANY_PAUSES = 100


class PauseLoop:
    """Notices when a program comes back to a PAUSE with nothing changed, so that only a key can ever end it."""

    def __init__(self) -> None:
        self.pauses = 0
        self.endless = False
        self._marked: tuple[object, ...] = ()

    def paused(self, m: State) -> None:
        self.pauses += 1
        if self.endless:
            return
        now = (m.step, m.x, m.y, m.z, m.t, m.last_x, m.returns, m.flags, m.angle_mode, m.display_format)
        now_in_full = (now, m.display_digits, *m.registers)
        self.endless = now_in_full == self._marked
        # Brent's method: marking at each power of two finds a loop of any length, and stores one state.
        if self.pauses.bit_count() == 1:
            self._marked = now_in_full
