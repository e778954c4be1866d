// Loads Python and draws explorers' frames, one question at a time, away from the page's thread.
const usualFetch = self.fetch.bind(self);
const downloads = new Map();
const installed = new Set();
const made = new Set();
let lock, folder, store, python, page;
let queue = Promise.resolve();

self.onmessage = ({ data }) => (queue = queue.then(() => answer(data)));

async function answer(question) {
  const { id, code, settings, width } = question;
  try {
    if (!made.has(code)) await load(question);
  } catch (error) {
    console.warn(error);
    return postMessage({ broken: true });
  }
  try {
    const frame = page.draw(code, JSON.stringify(settings), width);
    const [picture, headline] = frame.toJs();
    frame.destroy();
    made.add(code);
    postMessage({ id, picture: new Blob([picture], { type: "image/bmp" }), headline });
  } catch (error) {
    postMessage({ id, error: error.message.trim().split("\n").at(-1).replace(/^[\w.]+: /, "") });
  }
}

async function load({ id, python: place, packages }) {
  folder ??= new URL(place, location);
  lock ??= await (await usualFetch(`${folder}pyodide-lock.json`, { cache: "no-cache" })).json();
  store ??= await openStore();
  const wheels = packages.filter((name) => !installed.has(name)).map((name) => lock.packages[name]);
  const sizes = Object.fromEntries(wheels.map((wheel) => [wheel.file_name, wheel.size]));
  if (!python) Object.assign(sizes, lock.core);
  const size = Object.values(sizes).reduce((sum, each) => sum + each, 0);
  let got = 0, said = 0;
  function count(bytes) {
    got += bytes;
    if (got === size) postMessage({ id, starting: true });
    else if (got - said > size / 100) postMessage({ id, got: (said = got), size });
  }
  if (!size) count(0);
  // The core goes first, so that Python starts while the packages are on their way.
  const files = Object.keys(sizes).sort((a, b) => (b in lock.core) - (a in lock.core));
  for (const file of files) downloads.set(file, download(file, count));
  // Pyodide waits for ever for a core that fails to arrive.
  await Promise.all([...files.map((file) => downloads.get(file)), install(wheels)]);
  downloads.clear();
  if (!page) {
    page = python.pyimport("popteach.classroom._live.in_browser.page");
    page.start();
  }
}

async function install(wheels) {
  python ??= await startPython();
  for (const wheel of wheels) {
    const bytes = await (await downloads.get(wheel.file_name)).arrayBuffer();
    python.unpackArchive(bytes, "zip", { extractDir: python.runPython(SITE_PACKAGES) });
    installed.add(wheel.name);
  }
  python.runPython("__import__('importlib').invalidate_caches()");
}

const SITE_PACKAGES = "__import__('sysconfig').get_path('purelib')";

async function startPython() {
  const module = async (file) =>
    import(URL.createObjectURL(new Blob([await downloads.get(file)], { type: "text/javascript" })));
  // Pyodide gets its files from us, counted, and with types that not every host knows.
  self.fetch = async (address, options) => {
    const file = String(address).replace(folder, "");
    if (!downloads.has(file)) return usualFetch(address, options);
    const type = file.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    return new Response(await downloads.get(file), { headers: { "Content-Type": type } });
  };
  const { loadPyodide } = await module("pyodide.mjs");
  return loadPyodide({
    indexURL: folder.href,
    packageBaseUrl: folder.href,
    stdLibURL: folder + lock.library,
    lockFileContents: lock,
    createPyodideModule: (await module("pyodide.asm.mjs")).default,
  });
}

// A file's address changes with its contents, so a stored copy is good until the lock drops it.
// A browser's ordinary cache may refuse files as large as these.
async function openStore() {
  try {
    const opened = await caches.open(`popteach ${new URL(".", location).pathname}`);
    const wheels = Object.values(lock.packages).map((wheel) => wheel.file_name);
    const current = [...Object.keys(lock.core), ...wheels].map((file) => folder + file);
    for (const kept of await opened.keys()) if (!current.includes(kept.url)) opened.delete(kept);
    return opened;
  } catch {
    return null; // there is none without HTTPS
  }
}

async function download(file, count) {
  const kept = await store?.match(folder + file);
  const response = kept ?? (await usualFetch(folder + file));
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  const counter = new TransformStream({
    transform(chunk, stream) {
      count(chunk.length);
      stream.enqueue(chunk);
    },
  });
  const blob = await new Response(response.body.pipeThrough(counter)).blob();
  if (!kept) await store?.put(folder + file, new Response(blob)).catch(() => {}); // a full disk
  return blob;
}
