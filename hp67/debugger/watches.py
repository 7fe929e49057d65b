"""A watch stops the debugger when a register or flag changes."""

from decimal import Decimal

from hp67.arithmetic.numbers import all_digits
from hp67.machine import quantities
from hp67.machine.state import State


class Watches:
    def __init__(self) -> None:
        self.names: list[str] = []

    def values(self, m: State) -> list[Decimal]:
        return [quantities.read(m, name) for name in self.names]

    def changes(self, before: list[Decimal], after: list[Decimal]) -> str:
        """Says in words how two lists of `values` differ, or returns "" if they do not."""
        return ", ".join(
            f"{name} from {all_digits(old)} to {all_digits(new)}"
            for name, old, new in zip(self.names, before, after, strict=True)
            if old != new
        )
