"""Breakpoints, watches and history over a calculator."""

from hp67.debugger.debugger import Debugger, Stop
from hp67.debugger.sections import Section

__all__ = ["Debugger", "Section", "Stop"]
