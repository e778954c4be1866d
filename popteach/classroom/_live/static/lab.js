// Runs in JupyterLite's page, before JupyterLite.
(() => {
  // A cached copy of these could name files that a newer build has replaced, so ask the host.
  const MAY_CHANGE = /\/(jupyter-lite\.json|api\/contents\/.*all\.json|files\/.+)$/;
  const usualFetch = window.fetch;
  window.fetch = (what, options) =>
    usualFetch(what, MAY_CHANGE.test(what) ? { ...options, cache: "no-cache" } : options);

  async function once(find) {
    while (!find()) await new Promise((waited) => setTimeout(waited, 100));
    return find();
  }
  const jupyter = once(() => window.jupyterapp);
  const FOLDER = new URL(".", location).pathname;

  // Stop revokes the address that the running cell is watching: see in_browser/notebook.py.
  const watched = new Map();
  const channel = new BroadcastChannel("popteach-stop");
  channel.onmessage = ({ data }) => watched.set(data.client, data.address);
  jupyter.then((app) =>
    app.commands.commandExecuted.connect((_, { id }) => {
      const kernel = app.shell.currentWidget?.sessionContext?.session?.kernel;
      if (/:interrupt(-kernel)?$/.test(id)) URL.revokeObjectURL(watched.get(kernel?.clientId));
    }),
  );

  // Two tabs would save over each other's work every few seconds, so the older one steps aside.
  const tabs = new BroadcastChannel(`popteach-tabs ${FOLDER}`);
  tabs.postMessage("opened");
  tabs.onmessage = async () => {
    const open = [...(window.jupyterapp?.shell.widgets("main") ?? [])].map((each) => each.context);
    await Promise.all(open.filter((each) => each?.model.dirty).map((each) => each.save()));
    location.replace("elsewhere.html");
  };

  // JupyterLite would open these as text, and one key press would then spoil the file.
  const NOT_TEXT = /\.(xlsx?|ods|zip)$/i;
  async function downloadInstead(app, opened) {
    const { path } = opened.context;
    opened.dispose();
    const href = await app.serviceManager.contents.getDownloadUrl(path);
    Object.assign(document.createElement("a"), { href, download: path.split("/").at(-1) }).click();
  }

  // The layout is not stored (see lite.py), so a reload is told which file was in front.
  const IN_FRONT = `popteach-in-front ${FOLDER}`;
  const remember = (context) => sessionStorage.setItem(IN_FRONT, context.path);
  jupyter.then((app) =>
    app.shell.currentChanged.connect((_, { newValue: shown }) => {
      if (!shown?.context) return;
      if (NOT_TEXT.test(shown.context.path)) return downloadInstead(app, shown);
      shown.context.pathChanged.connect(remember);
      remember(shown.context);
    }),
  );

  // A link from an exercise in the book opens its cell, and runs the cells that it rests on.
  async function openExercise(path, name) {
    const app = await jupyter;
    await app.restored;
    const panel = await once(
      () => app.shell.currentWidget?.context?.path === path && app.shell.currentWidget,
    );
    await panel.revealed;
    const cell = panel.content.widgets.find((each) => {
      const mark = each.model.getMetadata("popteach");
      return name === "task" ? mark?.task : mark?.exercise === name;
    });
    if (!cell) return;
    const show = () => panel.content.scrollToCell(cell, "center");
    await show();
    await panel.sessionContext.ready;
    if (app.shell.currentWidget !== panel) return;
    panel.content.activeCellIndex = panel.content.widgets.indexOf(cell);
    await app.commands.execute("notebook:run-all-above");
    await show();
  }

  // JupyterLite would first draw the whole lesson. Started now, Python gets ready meanwhile, and
  // the notebook then finds it by its path.
  async function startPython(path) {
    const app = await jupyter;
    const FILES = "@jupyterlite/application-extension:service-worker-manager";
    // A kernel that starts before these are ready cannot see the reader's files.
    await app.activatePlugin("@jupyterlite/pyodide-kernel-extension:kernel");
    await app.pluginRegistry._plugins.get(FILES).service.ready;
    const { sessions, contents } = app.serviceManager;
    await contents.get(path, { content: false });
    if ([...sessions.running()].length) return;
    const name = path.split("/").at(-1);
    (await sessions.startNew({ path, name, type: "notebook", kernel: { name: "python" } })).dispose();
  }

  const address = new URL(location);
  if (!address.searchParams.has("path") && sessionStorage.getItem(IN_FRONT)) {
    address.searchParams.set("path", sessionStorage.getItem(IN_FRONT));
  }
  if (address.searchParams.get("path")?.endsWith(".ipynb")) {
    startPython(address.searchParams.get("path")).catch(console.warn); // it starts later instead
  }
  if (address.searchParams.has("exercise")) {
    openExercise(address.searchParams.get("path"), address.searchParams.get("exercise"));
    address.searchParams.delete("exercise"); // so that a reload runs nothing
  }
  history.replaceState(null, "", address);
})();
