"""Answers a page's question: these settings, this many pixels wide."""

import io
from typing import Any, NamedTuple

from popteach._core.errors import InputError
from popteach.views._controls import Control, Menu, Slider
from popteach.views._explorer import Explorer

_NARROWEST, _WIDEST = 600, 1800  # pixels; more would cost time and show no more
_THICK_LINES = 1000  # from this width, colour at half the detail looks the same and is quicker


class Frame(NamedTuple):
    picture: bytes
    headline: str


def frame(explorer: Explorer, settings: dict[str, Any], width: int, *, raw: bool = False) -> Frame:
    """`settings` are as `explorer.js` sends them: numbers, switches, and positions in menus.

    The picture is a JPEG. A `raw` one is a BMP, which is quicker if it need not leave the browser.
    """
    if not isinstance(settings, dict) or not settings.keys() <= explorer._controls.keys():
        raise InputError(f"The controls are {', '.join(explorer._controls)}.")
    if type(width) is not int:
        raise InputError("The width must be a whole number of pixels.")
    values = {name: _value(explorer._controls[name], sent) for name, sent in settings.items()}
    before = dict(explorer._settings)
    try:
        headline = explorer.set(**values)
    except Exception:
        explorer._settings = before
        raise
    pixels = min(max(width, _NARROWEST), _WIDEST) + 1e-6  # Agg rounds them down
    explorer._figure.set_dpi(pixels / explorer._figure.get_figwidth())
    saved = io.BytesIO()
    if raw:
        explorer._draw().convert("RGB").save(saved, format="bmp")
    else:
        colour = "4:2:0" if width > _THICK_LINES else "4:4:4"
        explorer._draw().save(saved, format="jpeg", quality=88, subsampling=colour)
    return Frame(saved.getvalue(), headline)


def _value(control: Control, sent: Any) -> Any:
    if isinstance(control, Menu):
        if type(sent) is int and 0 <= sent < len(control.options):
            return control.values()[sent]
    elif isinstance(control, Slider):
        if type(sent) in (int, float) and control.allows(sent):
            return round(sent) if isinstance(control.step, int) else float(sent)
    elif type(sent) is bool:
        return sent
    raise InputError(f"{control.label} cannot be set to {sent!r}.")
