// Opens a keystroke script, plays it, and shows what its checks found.

import { call, coalesced, watch } from "./connection.js";
import { byId, field, html, onClick, setText, tableRow } from "./dom.js";
import { openPane } from "./panes.js";

/** @param {import("./types.js").Check} check */
function checkRow({ place, what, expected, found, verdict, note }) {
  return tableRow([place, what, expected, found, verdict], note, { class: verdict });
}

export function startScriptPane() {
  const chooser = field("script-chooser", HTMLSelectElement);
  const text = field("script-text", HTMLTextAreaElement);
  let name = "";
  let editsOnTheirWay = false;

  const keepText = coalesced(async () => {
    editsOnTheirWay = true;
    await call("edit_script", { text: text.value });
    editsOnTheirWay = false;
  });
  text.addEventListener("input", keepText);
  chooser.addEventListener("change", async () => {
    if (!(await call("open_script", { name: chooser.value }))) chooser.value = name;
  });
  onClick("run-script", () => call("play_script", { text: text.value, run: true }));
  onClick("step-script", async () => {
    if (await call("play_script", { text: text.value, run: false })) openPane("debugger");
  });
  onClick("continue-script", () => call("move", { move: "run" }));

  watch("library", ({ scripts }) => {
    const options = scripts.map((each) => html("option", { value: each }, each));
    chooser.replaceChildren(html("option", { value: "" }, "A new script"), ...options);
    chooser.value = name;
  });
  watch("debugger", ({ waiting }) => (byId("continue-script").hidden = !waiting));
  watch("script", (script) => {
    chooser.value = name = script.name;
    if (!editsOnTheirWay && text.value !== script.text) text.value = script.text;
    setText(byId("script-summary"), script.summary);
    byId("checks").hidden = !script.checks.length;
    byId("check-rows").replaceChildren(...script.checks.flatMap(checkRow));
  });
}
