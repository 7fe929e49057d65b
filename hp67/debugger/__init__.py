"""The debugger adds breakpoints, watches and a history to a calculator."""

from hp67.debugger.debugger import Debugger
from hp67.debugger.sections import Section
from hp67.debugger.stops import Stop

__all__ = ["Debugger", "Section", "Stop"]
