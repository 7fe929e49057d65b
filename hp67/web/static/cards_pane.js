// Lists the library's cards, and takes in files that are opened, dropped or pasted.

import { cardText } from "./card_text.js";
import { call, watch } from "./connection.js";
import { button, byId, field, html, onClick } from "./dom.js";
import { packed } from "./files.js";
import { notify } from "./notices.js";
import { backToCalculator, openPane } from "./panes.js";

// This keeps a request within the limit of server.py.
const MOST_BYTES_AT_ONCE = 8_000_000;
const CHOICES = ["keycodes", "layout", "side"];

/**
 * @param {string} name
 * @param {number} side 1 or 2, or 0 for the whole card.
 */
async function load(name, side) {
  if (await call("load", { name, side })) backToCalculator();
}

/** @param {import("./types.js").LibraryCard} card */
function libraryEntry({ name, title, own, summary, sides, captions, instructions }) {
  const shownTitle = title || name;
  const more = [
    ...(sides > 1 ? [1, 2].map((side) => button(`Feed side ${side}`, () => load(name, side))) : []),
    ...(own
      ? [button("Download", () => call("download", { name })), button("Remove", () => call("remove", { name }))]
      : []),
  ];
  const text = cardText(captions, instructions);
  const details = html("details", {}, html("summary", {}, text.length ? "Instructions" : "More"), ...text);
  details.append(html("div", { class: "buttons" }, ...more));
  return html(
    "li",
    { "data-card": name },
    html(
      "div",
      { class: own ? "strip own" : "strip" },
      html("b", {}, shownTitle),
      html("span", {}, `${name} · ${summary}`),
    ),
    button("Load", () => load(name, 0), { class: "primary", "aria-label": `Load ${shownTitle}` }),
    text.length || more.length ? details : null,
  );
}

/** @param {import("./types.js").Setup} setup */
export function startCardsPane({ mostFileBytes, layouts }) {
  byId("choose-layout").append(...layouts.map((name) => html("option", {}, name)));

  /** @param {File[]} chosen */
  async function openFiles(chosen) {
    try {
      if (chosen.reduce((sum, file) => sum + Math.min(file.size, mostFileBytes), 0) > MOST_BYTES_AT_ONCE) {
        throw new Error("These files are too large to open at once. Open fewer of them.");
      }
      const files = await Promise.all(chosen.map((file) => packed(file, mostFileBytes)));
      const [keycodes, layout, side] = CHOICES.map((name) => field(`choose-${name}`, HTMLSelectElement).value);
      const result = await call("open_files", { files, keycodes, layout, side: Number(side) });
      if (result?.value === "script") openPane("script");
    } catch (error) {
      notify({ kind: "error", text: error instanceof Error ? error.message : String(error) });
    }
  }

  const chooser = field("file-chooser", HTMLInputElement);
  chooser.addEventListener("change", async () => {
    if (chooser.files?.length) await openFiles([...chooser.files]);
    // Or the same file could not be chosen twice.
    chooser.value = "";
  });
  onClick("open-files", () => chooser.click());
  onClick("open-script", () => chooser.click());

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void openFiles([...event.dataTransfer.files]);
  });
  addEventListener("paste", (event) => {
    const { target, clipboardData } = event;
    if (!clipboardData || target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement) return;
    event.preventDefault();
    const text = clipboardData.getData("text/plain");
    // A spreadsheet copies a picture of its cells as well as their text.
    const files = [...clipboardData.files].filter((file) => !(text && file.type.startsWith("image/")));
    if (files.length) void openFiles(files);
    else if (text.trim()) void call("paste", { text: text.slice(0, mostFileBytes + 1) });
  });

  watch("library", ({ cards }) => {
    const own = cards.filter((card) => card.own);
    byId("own-cards").replaceChildren(...own.map(libraryEntry));
    byId("no-own-cards").hidden = own.length > 0;
    byId("bundled-cards").replaceChildren(...cards.filter((card) => !card.own).map(libraryEntry));
  });
}
