// The single file hands work on in two ways: as a link, and as a copy of itself.

import { call } from "./connection.js";
import { byId, field, onClick } from "./dom.js";
import { download } from "./files.js";

const LINK_MARK = "#state=";
// This is far over the limit of links.py, which gives the message. It only keeps the request small.
const MOST_SENT = 200_000;

async function openLink() {
  if (!location.hash.startsWith(LINK_MARK)) return;
  const code = location.hash.slice(LINK_MARK.length, MOST_SENT);
  // Or reloading the page would go back to the link, and undo the work done since.
  history.replaceState(null, "", location.href.split("#")[0]);
  await call("open_link", { code });
}

async function shareLink() {
  const result = await call("make_link");
  if (!result) return;
  const link = field("link", HTMLTextAreaElement);
  link.value = location.href.split("#")[0] + LINK_MARK + result.value;
  byId("link-is-local").hidden = location.protocol !== "file:";
  byId("copy-link").textContent = "Copy";
  field("link-dialog", HTMLDialogElement).showModal();
  link.select();
}

async function copyLink() {
  const link = field("link", HTMLTextAreaElement);
  try {
    await navigator.clipboard.writeText(link.value);
    byId("copy-link").textContent = "Copied";
  } catch {
    link.select();
    byId("copy-link").textContent = "Copy it by hand";
  }
}

/**
 * @param {HTMLElement} pristine The page before anything was drawn in it.
 * @param {import("./types.js").Setup} setup
 */
async function saveCopy(pristine, setup) {
  const result = await call("make_copy");
  if (!result) return;
  const { opening, model, name } = result.value;
  const copy = /** @type {HTMLElement} */ (pristine.cloneNode(true));
  // With every < escaped, no text of a card can end the script element.
  const json = JSON.stringify({ ...setup, opening, model }).replaceAll("<", "\\u003c");
  copy.querySelector("#setup")?.replaceChildren(json);
  // `hp67 web --output` replaces a file that has this mark without asking, and a copy holds work of its own.
  copy.querySelector("meta[name=generator]")?.remove();
  copy.querySelector("#runtime")?.remove();
  copy.querySelector("body")?.append(byId("runtime").cloneNode(true));
  download(name, `<!doctype html>\n${copy.outerHTML}`);
}

/**
 * @param {HTMLElement} pristine
 * @param {import("./types.js").Setup} setup
 */
export function startSharing(pristine, setup) {
  for (const each of document.querySelectorAll("[data-single-file]")) each.removeAttribute("hidden");
  onClick("share-link", shareLink);
  onClick("copy-link", copyLink);
  onClick("save-copy", () => saveCopy(pristine, setup));
  addEventListener("hashchange", openLink);
  void openLink();
}
