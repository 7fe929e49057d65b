// Runs precompile.py in Pyodide. Node is given the folder of Pyodide and the folder to work in.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, work] = process.argv.slice(2);
try {
  const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")).href);
  const pyodide = await loadPyodide();
  pyodide.mountNodeFS("/work", work);
  pyodide.runPython(readFileSync(join(work, "precompile.py"), "utf8"));
} catch (error) {
  // Node's own report would quote a line of Pyodide that is a megabyte long.
  console.error(String(error));
  process.exit(1);
}
