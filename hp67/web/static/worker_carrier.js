// Carries requests to Python in a Web Worker, which is how the single file runs.

import { browserMemory } from "./browser_memory.js";
import { connect } from "./connection.js";
import { byId } from "./dom.js";
import { reportFailure } from "./notices.js";

// Pyodide waits for ever when something is missing. A slow phone needs about a tenth of this.
const START_MILLISECONDS = 120_000;
const ADVICE = "This page needs a browser from 2024 or later, with WebAssembly turned on, and the whole file.";

/** The face is drawn before the browser has read the rest of the file, which holds Python. */
function wholeFileRead() {
  return new Promise((resolve) => {
    if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", resolve);
    else resolve(null);
  });
}

/** @param {import("./types.js").Documents} opening */
export async function connectToWorker(opening) {
  const timer = setTimeout(() => reportFailure(`Python has not started yet. ${ADVICE}`), START_MILLISECONDS);
  try {
    // A page from file:// may start a module worker only from a data: address, which is what the import map gives.
    const worker = new Worker(import.meta.resolve("./worker.js"), { type: "module" });
    /** @type {(message: unknown) => Promise<string>} */
    const ask = (message) =>
      new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => ("failure" in data ? reject(new Error(data.failure)) : resolve(data.reply));
        worker.onerror = (event) => reject(new Error(event.message ?? "The worker failed."));
        worker.postMessage(message);
      });
    await wholeFileRead();
    const memory = browserMemory();
    await ask({ runtime: byId("runtime").textContent, start: JSON.stringify({ opening, stored: memory.stored }) });
    byId("failure").hidden = true;
    connect((request) => ask({ request }), { remember: memory.remember });
  } catch (error) {
    reportFailure(`Python could not start. ${ADVICE} (${error instanceof Error ? error.message : error})`);
  } finally {
    clearTimeout(timer);
  }
}
