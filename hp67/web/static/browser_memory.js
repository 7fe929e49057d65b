// Keeps the single file's memory in the browser's local storage, which all its tabs share.

import { call, coalesced } from "./connection.js";
import { notify } from "./notices.js";

/** @typedef {import("./types.js").Documents} Documents */

// Each copy of the file has a memory of its own.
const PREFIX = `hp67 ${location.pathname} `;
const NOT_KEPT =
  "This browser will not keep your work, because its storage is full or turned off. " +
  "Before you close the tab, save the program or a copy of this page.";

/** @returns {Documents} */
function readAll() {
  try {
    const names = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return Object.fromEntries(names.map((key) => [key.slice(PREFIX.length), localStorage.getItem(key) ?? ""]));
  } catch {
    return {};
  }
}

/** Returns the model that was last in use, so that the right face can be drawn before Python has started. */
export function rememberedModel() {
  return readAll().model;
}

export function browserMemory() {
  const stored = readAll();
  // This is what this tab last read or wrote, so that it does not follow its own work.
  const known = { ...stored };
  /** @type {Documents} */
  const written = {};
  let failing = false;

  /** @param {import("./types.js").Changes} changes */
  function remember(changes) {
    try {
      for (const [name, { text, replaces }] of Object.entries(changes)) {
        const found = localStorage.getItem(PREFIX + name);
        // Another tab has written something that Python has not seen, and that must not go in silence.
        if (found !== null && ![replaces, text, written[name]].includes(found))
          void call("keep_both", { name, text: found });
        localStorage.setItem(PREFIX + name, text);
        known[name] = written[name] = text;
        failing = false;
      }
    } catch {
      if (!failing) notify({ kind: "warning", text: NOT_KEPT });
      failing = true;
    }
  }

  function followOtherTabs() {
    const changed = Object.entries(readAll()).filter(([name, text]) => text !== known[name]);
    Object.assign(known, Object.fromEntries(changed));
    return Promise.all(changed.map(([name, text]) => call("follow", { name, text })));
  }

  addEventListener("storage", coalesced(followOtherTabs));
  // A tab that was asleep has missed the news, and catches up before it does anything else.
  for (const event of ["pageshow", "focus", "pointerdown", "keydown"]) addEventListener(event, followOtherTabs, true);
  addEventListener("beforeunload", (event) => failing && event.preventDefault());
  return { stored, remember };
}
