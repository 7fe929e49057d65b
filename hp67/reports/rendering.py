"""The one template set-up of all the pages. It escapes every value, so a user's text can never become markup."""

from base64 import b64encode
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from hp67 import __version__
from hp67.files import printable
from hp67.listings.writer import step_name
from hp67.machine.display import keycodes_text


def render(template: str, /, **values: object) -> str:
    """Return the page that a file of `templates/` makes of these values."""
    return _environment().get_template(template).render(version=__version__, **values)


def data_url(data: bytes, media_type: str) -> str:
    """Return an address that holds a picture itself, for the `src` of an image."""
    return f"data:{media_type};base64,{b64encode(data).decode()}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("hp67.reports"),
        autoescape=True,
        finalize=_without_controls,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(data_url=data_url, step_number="{:03d}".format)
    environment.globals.update(keycodes_text=keycodes_text, step_name=step_name)
    return environment


def _without_controls(value: object) -> object:
    """Replace the characters that could reorder a page's text, or could not be saved as UTF-8. Line ends stay."""
    if not isinstance(value, str):
        return value
    text = "\n".join(map(printable, str(value).split("\n")))
    return Markup(text) if isinstance(value, Markup) else text
