// The single file's Web Worker unpacks Pyodide and this package, and passes each request to Python.

// Nothing is fetched from here: `fetch` is replaced by a function that answers from the unpacked files.
const BASE = "inline://pyodide/";
const PACKAGES = "packages/";

/**
 * Returns the files that bundle.py packed: gzip over a length, a table of names and sizes in JSON, and the contents.
 * @param {string} base64
 */
async function unpack(base64) {
  // Fetching this as a data: address would be shorter, but fails in Firefox.
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = await new Response(stream).arrayBuffer();
  let offset = 4 + new DataView(bytes).getUint32(0);
  /** @type {Record<string, number>} */
  const sizes = JSON.parse(new TextDecoder().decode(bytes.slice(4, offset)));
  /** @type {Record<string, Uint8Array<ArrayBuffer>>} */
  const files = {};
  for (const [name, size] of Object.entries(sizes)) {
    files[name] = new Uint8Array(bytes, offset, size);
    offset += size;
  }
  return files;
}

/** @param {Uint8Array} source */
function importSource(source) {
  return import(`data:text/javascript;charset=utf-8,${encodeURIComponent(new TextDecoder().decode(source))}`);
}

/** @param {string} base64 */
async function startPython(base64) {
  const files = await unpack(base64);
  globalThis.fetch = async (address) => {
    const name = String(address).slice(BASE.length);
    if (!(name in files)) throw new Error(`${address} is not in this file.`);
    return new Response(files[name], { headers: { "Content-Type": "application/wasm" } });
  };
  const [loader, engine] = await Promise.all([files["pyodide.mjs"], files["pyodide.asm.mjs"]].map(importSource));
  const pyodide = await loader.loadPyodide({
    indexURL: BASE,
    createPyodideModule: engine.default,
    lockFileContents: new TextDecoder().decode(files["pyodide-lock.json"]),
  });
  const sitePackages = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const [name, content] of Object.entries(files)) {
    if (!name.startsWith(PACKAGES)) continue;
    const path = `${sitePackages}/${name.slice(PACKAGES.length)}`;
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, content);
  }
  // The tests run the calculator's vectors through this name.
  Object.assign(globalThis, { pyodide });
  return pyodide;
}

/** @type {(request: string) => string} */
let answer;

/** @param {MessageEvent} message */
globalThis.onmessage = async ({ data }) => {
  try {
    if (data.runtime) {
      const pyodide = await startPython(data.runtime);
      answer = pyodide.pyimport("hp67.web.in_browser").start(data.start);
      postMessage({ reply: "" });
    } else {
      postMessage({ reply: answer(data.request) });
    }
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
