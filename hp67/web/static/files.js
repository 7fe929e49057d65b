// Files go to Python and come back by their content. No path is ever sent.

import { html } from "./dom.js";

/** @typedef {import("./types.js").PackedFile} PackedFile */

// The browser needs the address for a while after the click.
const DOWNLOAD_MILLISECONDS = 60_000;

/**
 * @param {File} file
 * @param {number} mostBytes Of a longer file, only enough is sent for Python to say that it is too long.
 * @returns {Promise<PackedFile>}
 */
export function packed(file, mostBytes) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name}: cannot be read. If it is a folder, drop the files in it.`));
    reader.readAsDataURL(file.slice(0, mostBytes + 1));
  });
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** @param {PackedFile} file */
export function downloadPacked({ name, content }) {
  download(
    name,
    Uint8Array.from(atob(content), (character) => character.charCodeAt(0)),
  );
}
