// Runs in Node.js: node compile.mjs RUNTIME BYTECODE WHEEL… See bytecode.py.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, bytecode, ...wheels] = process.argv.slice(2);
try {
  const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")));
  // With a fixed seed, the same wheels give the same bytes, and readers keep what they have.
  const python = await loadPyodide({ indexURL: runtime, env: { PYTHONHASHSEED: "0" } });
  const extractDir = python.runPython("__import__('sysconfig').get_path('purelib')");
  for (const wheel of wheels) {
    python.unpackArchive(new Uint8Array(readFileSync(wheel)), "zip", { extractDir });
  }
  python.pyimport("popteach.classroom._live.in_browser.compiling").write_bytecode("/bytecode.zip");
  writeFileSync(bytecode, python.FS.readFile("/bytecode.zip"));
} catch (error) {
  console.error(error.message ?? error); // left to itself, Node.js would print all of Pyodide
  process.exitCode = 1;
}
