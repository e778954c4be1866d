// Answers a page's explorers from Python in a worker, which starts at the first touch of a control.
(() => {
  if (!document.querySelector("[data-explorer]")) return;
  // In pixels, and as wide as a moving picture: each new width costs a slow, whole drawing here.
  const WIDEST = 1100;
  const here = document.currentScript.src;
  const megabytes = (bytes) => Math.round(bytes / 1e6);
  const waiting = new Map();
  let index, worker, asked = 0;

  function readIndex() {
    index ??= fetch(new URL("explorers.json", here), { cache: "no-cache" })
      .then((response) => response.json())
      .catch(() => {
        index = null;
        throw new Error(
          location.protocol === "file:"
            ? "The explorers move only when the book comes from a web server, and not from a file."
            : "The explorer could not be loaded. Check your connection, then move a control again.",
        );
      });
    return index;
  }

  function startWorker() {
    const started = new Worker(new URL("worker.js", here), { type: "module" });
    started.onmessage = ({ data: { id, got, size, starting, broken, error, ...answer } }) => {
      if (broken) return giveUp();
      const question = waiting.get(id);
      if (size) {
        const text = `Downloading Python: ${megabytes(got)} of ${megabytes(size)} MB`;
        return question.say(text, got / size);
      }
      if (starting) return question.say("Starting Python. You can go on reading.", null);
      waiting.delete(id);
      if (error) question.failed(new Error(error));
      else question.done(answer);
    };
    started.onerror = giveUp;
    return started;
  }

  // The next touch starts afresh, with whatever has been downloaded so far.
  function giveUp() {
    worker.terminate();
    worker = index = null;
    const text = "Python could not be started. Check your connection, then move a control again.";
    for (const question of waiting.values()) question.failed(new Error(text));
    waiting.clear();
  }

  // The size is said before anything is fetched, for readers who pay for each megabyte.
  for (const element of document.querySelectorAll("[data-explorer]")) {
    const notice = Object.assign(document.createElement("p"), { className: "explorer-notice" });
    notice.style.cssText = "margin: 0 0 0.3em; font-size: max(0.5em, 0.85rem)";
    notice.textContent = "Move a control.";
    element.prepend(notice);
    readIndex().then(
      ({ explorers }) => {
        const size = megabytes(explorers[element.dataset.explorer]?.size);
        notice.textContent = `Your first move downloads ${size} MB.`;
      },
      (error) => (notice.textContent = error.message),
    );
    // It keeps its line, so that nothing moves under the reader's finger.
    element.addEventListener("explorer-frame", () => (notice.textContent = "Move a control."));
  }

  popteachExplorers.answerWith(async ({ name, settings, width }, say) => {
    const { python, explorers } = await readIndex();
    if (!explorers[name]) throw new Error("The book has changed. Reload this page.");
    if (!worker) say(`Loading Python, ${megabytes(explorers[name].size)} MB`, null);
    worker ??= startWorker();
    return new Promise((done, failed) => {
      waiting.set(++asked, { done, failed, say });
      width = Math.min(width, WIDEST);
      worker.postMessage({ id: asked, python, ...explorers[name], settings, width });
    });
  });
})();
