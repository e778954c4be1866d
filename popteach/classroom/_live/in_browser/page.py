"""Makes a page's explorers from their lessons' code, and draws their frames for `worker.js`."""

import ast
import json
import sys
from functools import cache
from types import ModuleType
from typing import Any

from popteach.classroom._live.in_browser.on_demand import fetch_on_import

# A page has no notebook to show things in, and these would add megabytes and seconds to its start.
NOT_IN_A_PAGE = ["IPython.display", "ipywidgets"]


class _Absent(ModuleType):
    """Has every name, and does nothing. So does whatever it makes, such as a button."""

    def __getattr__(self, name: str) -> "_Absent":
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *_: Any, **__: Any) -> "_Absent":
        return _Absent(self.__name__)


def start() -> None:
    fetch_on_import()
    sys.modules.update({name: _Absent(name) for name in NOT_IN_A_PAGE})


@cache
def make(code: str) -> Any:
    """Run `code`, and return the value of its last line, as a notebook would show it."""
    *steps, last = ast.parse(code).body
    assert isinstance(last, ast.Expr)
    names: dict[str, Any] = {}
    exec(compile(ast.Module(steps, []), "<lesson>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<lesson>", "eval"), names)


def draw(code: str, settings: str, width: int) -> tuple[bytes, str]:
    from popteach.classroom._web.frames import frame

    return frame(make(code), json.loads(settings), width, raw=True)
