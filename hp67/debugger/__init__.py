"""Breakpoints, watches and history over a calculator, and a prompt on top of them."""

from hp67.debugger.debugger import Debugger, Stop

__all__ = ["Debugger", "Stop"]
