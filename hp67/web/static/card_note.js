// The note beside the calculator has the present card's instructions, and the numbers that an HP-67 has flashed.

import { cardText } from "./card_text.js";
import { watch } from "./connection.js";
import { byId, html, setText } from "./dom.js";

const MOST_FLASHED = 12;

export function startCardNote() {
  let described = false;
  let flashed = false;
  function showOrHide() {
    byId("note").hidden = !described && !flashed;
    byId("flashed").hidden = !flashed;
  }
  watch("program", ({ title, captions, instructions }) => {
    const text = cardText(captions, instructions);
    described = text.length > 0;
    byId("note-text").replaceChildren(...(described ? [html("h2", {}, title || "This card"), ...text] : []));
    showOrHide();
  });
  watch("output", ({ shown }) => {
    flashed = shown.lines.length > 0;
    setText(byId("flashed-lines"), shown.lines.slice(-MOST_FLASHED).join("\n"));
    showOrHide();
  });
}
