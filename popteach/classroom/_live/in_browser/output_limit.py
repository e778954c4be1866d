"""Hides a cell's output past a limit, since a loop that prints for ever would freeze the page."""

from collections.abc import Callable
from typing import Any

_MOST_LINES = 2000
_LINE_LENGTH = 200  # characters
_LINES_IN_A_DISPLAY = 4  # a table or a picture costs the page more than a line
_NOTICE = (
    "\nThis cell has shown too much, so the rest is hidden. If it is a loop that never ends, "
    "press ■ above the notebook.\n"
)


class OutputLimit:
    def __init__(self, warn: Callable[[str], Any]) -> None:
        self._warn = warn
        self.reset()

    def reset(self, *_: Any) -> None:
        self._lines, self._has_warned = 0.0, False

    def on_text(self, write: Callable[[Any, str], Any]) -> Callable[[Any, str], None]:
        def limited(stream: Any, text: str) -> None:
            # Each piece is a message to the page, and `print` sends two pieces for a plain line.
            if self._allows(0.5 + len(text) / _LINE_LENGTH):
                write(stream, text)

        return limited

    def on_displays(self, publish: Callable[..., Any]) -> Callable[..., None]:
        def limited(*arguments: Any, **options: Any) -> None:
            if self._allows(_LINES_IN_A_DISPLAY):
                publish(*arguments, **options)

        return limited

    def _allows(self, lines: float) -> bool:
        """The piece that crosses the limit is shown whole, so one long table is never lost."""
        if self._lines <= _MOST_LINES:
            self._lines += lines
            return True
        if not self._has_warned:
            self._has_warned = True
            self._warn(_NOTICE)
        return False
