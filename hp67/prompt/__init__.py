"""The `hp67 debug` prompt is a front end that draws a workspace as lines of text."""

from hp67.prompt.breakpoint_commands import BreakpointCommands
from hp67.prompt.completion import TabCompletion
from hp67.prompt.file_commands import FileCommands
from hp67.prompt.move_commands import MoveCommands
from hp67.prompt.view_commands import ViewCommands


class Prompt(MoveCommands, BreakpointCommands, ViewCommands, FileCommands, TabCompletion):
    """Each class that this is made of has one group of commands. `help` lists the groups in this order."""
