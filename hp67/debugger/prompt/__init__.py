"""The `hp67 debug` prompt."""

from hp67.debugger.prompt.completing import Completing
from hp67.debugger.prompt.filing import Filing
from hp67.debugger.prompt.looking import Looking
from hp67.debugger.prompt.moving import Moving
from hp67.debugger.prompt.stopping import Stopping


class Prompt(Moving, Stopping, Looking, Filing, Completing):
    """`help` lists the commands in the order of these groups."""
