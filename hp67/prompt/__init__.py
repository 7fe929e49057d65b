"""The `hp67 debug` prompt."""

from hp67.prompt.breakpoint_commands import BreakpointCommands
from hp67.prompt.completion import Completion
from hp67.prompt.file_commands import FileCommands
from hp67.prompt.move_commands import MoveCommands
from hp67.prompt.view_commands import ViewCommands


class Prompt(MoveCommands, BreakpointCommands, ViewCommands, FileCommands, Completion):
    """`help` lists the commands in the order of these groups."""
