"""The live book over loopback: a first visit, each move of an explorer, and a second visit.

It needs POPTEACH_RUNTIME, as the live book's tests do. The browser keeps its cache on disk, as a
reader's does.
"""

import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from playwright.sync_api import Browser, BrowserContext, Locator

from popteach.classroom._book.sources import notebooks
from popteach.classroom._slides.pdf import OFFLINE_FLAGS
from scripts.jupyter_driver import PATIENCE_SECONDS, chromium, find_chromium
from scripts.live_driver import (
    Host,
    explorers_of,
    lite_notebook,
    live_book,
    next_frame,
    obstacle,
    open_explorer,
    serve,
)

FIRST_SLIDER_SECONDS, FIRST_SLIDER_MB, MOVE_MILLISECONDS, FIRST_RESULT_SECONDS = 15, 36, 75, 20
WARM_UP, MOVES = 2, 9


def run() -> None:
    if reason := obstacle():
        print(f"not measured: {reason}")
        return
    with live_book() as book, serve(book) as host, chromium() as browser:
        explorers = explorers_of(book)
        print(f"{'':44} {'seconds':>7} {'MB':>6}  target")
        time_first_slider(browser, host, next(iter(explorers)))
        time_first_result(browser, host)
        time_moves(browser, host, explorers)


@contextmanager
def new_reader(browser: Browser) -> Iterator[BrowserContext]:
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        browser.browser_type.launch_persistent_context(
            profile, executable_path=find_chromium(), args=OFFLINE_FLAGS
        ) as context,
    ):
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        yield context


def time_first_slider(browser: Browser, host: Host, name: str) -> None:
    targets = f"{FIRST_SLIDER_SECONDS} s, {FIRST_SLIDER_MB} MB"
    with new_reader(browser) as reader:
        for visit, target in (("first", targets), ("second", "0 MB")):
            with reader.new_page() as page:
                explorer = open_explorer(page, host, name)
                if visit == "first":
                    host.sent.clear()  # from the touch on; a second visit counts the page too
                row(f"a live slider, {visit} visit", next_frame(explorer) / 1e3, host, target)


def time_first_result(browser: Browser, host: Host) -> None:
    """From the address to the end of the first cell of lesson 06, which has its imports."""
    lesson = next(each for each in notebooks() if each.name.startswith("06"))
    with new_reader(browser) as reader:
        for visit, target in (("first", f"{FIRST_RESULT_SECONDS} s"), ("second", "0 MB")):
            with reader.new_page() as page:
                started = time.perf_counter()
                page.goto(f"{host.address}live/lab/index.html?path={lesson.name}")
                notebook = lite_notebook(page)
                notebook.evaluate(
                    """panel.content.activeCellIndex =
                        panel.content.widgets.findIndex(cell => cell.model.type === 'code');
                    await window.jupyterapp.commands.execute('notebook:run-cell');"""
                )
                seconds = time.perf_counter() - started
                if errors := notebook.errors():
                    raise RuntimeError(errors)
                row(f"JupyterLite's first result, {visit} visit", seconds, host, target)


def row(what: str, seconds: float, host: Host, target: str) -> None:
    megabytes = sum(size for _, size in host.sent) / 1e6
    host.sent.clear()
    print(f"{what:44} {seconds:7.1f} {megabytes:6.1f}  {target}", flush=True)


def time_moves(browser: Browser, host: Host, explorers: dict[str, Any]) -> None:
    print(f"each lesson's first picture, from the cache, in s (target: {FIRST_SLIDER_SECONDS})")
    print(f"each control's median of {MOVES} moves, in ms (target: {MOVE_MILLISECONDS} or less)")
    with new_reader(browser) as reader, reader.new_page() as page:
        for _, group in groupby(explorers, key=lambda name: name.partition(":")[0]):
            names = list(group)
            start = f"{next_frame(open_explorer(page, host, names[0])) / 1e3:.1f}"
            for name in names:
                explorer = page.locator(f"[data-explorer='{name}']")
                explorer.scroll_into_view_if_needed()
                controls = range(explorer.locator("input, select").count())
                medians = [median_move(explorer, control) for control in controls]
                shown = " ".join(f"{median:3.0f}" for median in medians)
                missed = "  misses the target" * (max(medians) > MOVE_MILLISECONDS)
                print(f"{name:44} {start:>7}   {shown}{missed}", flush=True)
                start = ""


def median_move(explorer: Locator, control: int) -> float:
    times = [next_frame(explorer, control) for _ in range(WARM_UP + MOVES)]
    return statistics.median(times[WARM_UP:])
