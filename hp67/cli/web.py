"""`hp67 web` opens the calculator in a browser, or writes it as one file."""

import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hp67.cli.calculator_options import digits_option, model_option, printer_option, state_option
from hp67.cli.output import complain, force_option, say, warn
from hp67.cli.reading import Files, file_arguments
from hp67.cli.starting import exit_on_signals
from hp67.errors import InputError
from hp67.files import write_whole
from hp67.workspace.signals import Terminated

if TYPE_CHECKING:
    from hp67.web.starting import StartOptions


@click.command("web")
@click.option("--output", metavar="FILE.html", help="Save the page as one file that works offline.")
@force_option
@state_option
@model_option
@printer_option
@digits_option
@click.option("--real-speed", is_flag=True, help="Run programs as slowly as the real machine.")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="Serve on this port (default: any free one).")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@file_arguments()
def command(files: Files, output: str | None, force: bool, port: int | None, no_browser: bool, **options: Any) -> None:
    """Use the calculator in your browser.

    FILE is a listing, a card file, a script (.keys), or a name such as starter/guess. The first card is loaded, and
    the others are in the page's list of cards. Your work is kept for next time. Press Ctrl-C here to stop.

    With --output, you get one file that needs no Python and can be sent to anyone. Making that file needs Node.js.
    The first time, npm downloads Pyodide, which is Python for browsers.
    """
    # Imported here so that `hp67 --help` does not wait for the debugger.
    from hp67.web.starting import StartOptions

    scripts, cards = files.scripts_and_cards(None)
    wanted = StartOptions(cards.names, scripts, cards.choices._asdict(), **options)
    if output is None:
        _serve(wanted, port or 0, no_browser)
    elif wanted.state is not None or port is not None:
        raise click.UsageError(
            "--output serves nothing and keeps its state in the browser. Leave out --state and --port."
        )
    else:
        _write(wanted, Path(output), force)


def _serve(options: "StartOptions", port: int, no_browser: bool) -> None:
    from hp67.web.server import PageServer
    from hp67.web.starting import start_host

    host = start_host(options)
    with exit_on_signals():
        try:
            with PageServer(host, port) as server:
                say(f"The calculator is at {server.url}")
                say("Press Ctrl-C to stop. Your work is saved as you go.")
                for notice in host.session.notices:
                    warn(notice["text"])
                if not no_browser:
                    # A browser that runs in the terminal would not return until it is closed.
                    threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
                server.serve_forever()
        except KeyboardInterrupt as interruption:
            # Ctrl-C is the ordinary way to end.
            if isinstance(interruption, Terminated):
                raise
        finally:
            for message in host.close():
                warn(message)
    if problem := host.session.workspace.autosave.problem:
        raise InputError(problem)


def _write(options: "StartOptions", path: Path, force: bool) -> None:
    from hp67.web.single_file import single_file
    from hp67.web.starting import check_output, opening_session

    check_output(path, force)
    page = single_file(opening_session(options), options.digits, complain)
    write_whole(path, page)
    say(f"Wrote {path} ({len(page) / 10**6:.1f} MB). Open it in any browser, with or without a network.")
