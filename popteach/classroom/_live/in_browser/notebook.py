"""Sets up JupyterLite's kernel: packages arrive when they are imported, and Stop stops a loop.

A busy worker hears no message, and shared memory needs headers that a plain web host does not
send. So each cell tells `lab.js` of a blob's address, Stop revokes it, and Python looks now and
then whether it still opens.
"""

import sys
from typing import Any

from popteach.classroom._live.in_browser.on_demand import fetch_on_import
from popteach.classroom._live.in_browser.output_limit import OutputLimit

_WATCH = """(setInterruptBuffer) => {
  const LOOK_MILLISECONDS = 500, SIGINT = 2;
  const channel = new BroadcastChannel("popteach-stop");
  let address = null, nextLook = 0;
  // Python reads the buffer's first element every few steps, and then clears it.
  const buffer = {
    get 0() {
      if (performance.now() < nextLook) return 0;
      nextLook = performance.now() + LOOK_MILLISECONDS;
      try {
        const request = new XMLHttpRequest();
        request.open("GET", address, false);
        request.send();
        return 0;
      } catch {
        nextLook = Infinity;
        return SIGINT;
      }
    },
    set 0(_) {},
  };
  return {
    begin(client) {
      address = URL.createObjectURL(new Blob([]));
      nextLook = performance.now() + LOOK_MILLISECONDS;
      channel.postMessage({ client, address });
      setInterruptBuffer(buffer);
    },
    end() {
      setInterruptBuffer(undefined);
      URL.revokeObjectURL(address);
    },
  };
}"""


def start() -> None:
    import pyodide_js
    from IPython import get_ipython
    from pyodide.code import run_js

    fetch_on_import()
    shell = get_ipython()
    shell.Completer.use_jedi = False
    watch = run_js(_WATCH)(pyodide_js.setInterruptBuffer)
    shell.events.register(
        "pre_run_cell", lambda _: watch.begin(shell.kernel.get_parent()["header"]["session"])
    )
    shell.events.register("post_run_cell", lambda _: watch.end())
    _limit_output(shell)
    # The page can put code in a cell, as `again()` asks, but this kernel does not pass that on.
    shell.set_next_input = lambda text, replace=False: shell.payload_manager.write_payload(
        {"source": "set_next_input", "text": text, "replace": replace}
    )


def _limit_output(shell: Any) -> None:
    from pyodide_kernel.display import LiteStream

    # The kernel's two streams do not exist yet, so their class is changed.
    write = LiteStream.write
    limit = OutputLimit(lambda text: write(sys.modules["pyodide_kernel"].stderr_stream, text))
    LiteStream.write = limit.on_text(write)
    shell.display_pub.publish = limit.on_displays(shell.display_pub.publish)
    for event in ("pre_run_cell", "post_run_cell"):
        shell.events.register(event, limit.reset)
