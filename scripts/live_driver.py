"""A live book on loopback, for the browser tests, the benchmarks and `lessons_in_browser.py`."""

import json
import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page

from popteach.classroom._book.build import missing_packages
from popteach.cli import main
from scripts.jupyter_driver import NO_BROWSER, OpenNotebook, find_chromium

RUNTIME, BUILT = "POPTEACH_RUNTIME", "POPTEACH_LIVE_BOOK"


@dataclass
class Host:
    """A plain web server, with the book in a subfolder. It notes each file that it sends."""

    address: str = ""
    sent: list[tuple[str, int]] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    withheld: str | None = None  # any address with this in it fails


def obstacle() -> str | None:
    """Why a live book cannot be tried here, if it cannot."""
    if not (os.environ.get(RUNTIME) or os.environ.get(BUILT)):
        return f"{RUNTIME} does not name a folder filled by scripts/browser_runtime.py"
    if missing := missing_packages(live=True):
        return f"the live extra is not installed: no {', '.join(missing)}"
    return None if find_chromium() else NO_BROWSER


@contextmanager
def live_book() -> Iterator[Path]:
    """A new build, unless the environment names one that is already there."""
    if built := os.environ.get(BUILT):
        yield Path(built)
        return
    with tempfile.TemporaryDirectory(prefix="popteach-live-") as scratch:
        folder = Path(scratch) / "book"
        if main(["book", "--out", str(folder), "--live", "--runtime", os.environ[RUNTIME]]):
            raise RuntimeError("The live book could not be built.")
        yield folder


@contextmanager
def serve(book: Path) -> Iterator[Host]:
    host = Host()

    class Handler(SimpleHTTPRequestHandler):
        def send_head(self) -> Any:
            if host.withheld and host.withheld in self.path:
                return self.send_error(503)
            return super().send_head()

        def copyfile(self, source: Any, destination: Any) -> None:
            content = source.read()
            host.sent.append((self.path, len(content)))
            with suppress(ConnectionError):  # the tab was closed
                destination.write(content)

        def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
            if code == 404 and self.path != "/favicon.ico":
                host.missing.append(self.path)

        def log_message(self, *_: Any) -> None:
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), partial(Handler, directory=str(book.parent))) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        host.address = f"http://127.0.0.1:{server.server_port}/{book.name}/"
        try:
            yield host
        finally:
            server.shutdown()


def lite_notebook(page: Page) -> OpenNotebook:
    """Wait for the notebook that this tab is opening in JupyterLite, and for its kernel."""
    page.wait_for_function(
        """() => !document.getElementById('jupyterlab-splash')
            && window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel""",
        polling=200,
    )
    notebook = OpenNotebook(page)
    notebook.evaluate("await panel.revealed; await panel.sessionContext.session.kernel.info")
    return notebook


def outputs_of(notebook: OpenNotebook, code: str) -> list[dict[str, Any]]:
    """Run code in the notebook's kernel, outside its cells."""
    return notebook.evaluate(
        """const running = panel.sessionContext.session.kernel.requestExecute({code: argument});
        const outputs = [], kinds = ['stream', 'display_data', 'execute_result', 'error'];
        running.onIOPub = ({header, content}) =>
            kinds.includes(header.msg_type) && outputs.push(content);
        await running.done;
        return JSON.parse(JSON.stringify(outputs));""",
        code,
    )


def explorers_of(book: Path) -> dict[str, dict[str, Any]]:
    """Each explorer's `code`, `packages` and `size`, by its name."""
    return json.loads((book / "live/explorers.json").read_bytes())["explorers"]


def open_explorer(page: Page, host: Host, name: str) -> Locator:
    page.goto(f"{host.address}notebooks/{name.partition(':')[0]}.html")
    return page.locator(f"[data-explorer='{name}']")


def next_frame(explorer: Locator, control: int = 0) -> float:
    """Move a control along, and return the milliseconds until its picture is shown."""
    return explorer.evaluate(
        """(element, number) => new Promise((shown, failed) => {
            const control = element.querySelectorAll('input, select')[number];
            const started = performance.now();
            if (control.type === 'checkbox') control.checked = !control.checked;
            else if (control.type !== 'range')
                control.selectedIndex = (control.selectedIndex + 1) % control.length;
            else if (+control.value + control.step / 2 > +control.max) control.value = control.min;
            else control.stepUp();
            element.addEventListener('explorer-frame', () =>
                requestAnimationFrame(() => shown(performance.now() - started)), {once: true});
            const message = element.querySelector('.explorer-message');
            new MutationObserver(() => !message.hidden && message.lastChild.hidden
                && failed(new Error(message.textContent))
            ).observe(message, {attributes: true, subtree: true});
            setTimeout(() => failed(new Error('no picture in time')), 900000);
            control.dispatchEvent(new Event('input', {bubbles: true}));
        })""",
        control,
    )
