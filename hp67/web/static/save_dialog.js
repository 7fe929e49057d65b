// Saves the program or the registers as a file in any format, or as a card in the library.

import { call, watch } from "./connection.js";
import { byId, field, html, onClick, onSubmit } from "./dom.js";

let writesData = false;
let suggestedName = "";

function suggestName() {
  field("save-name", HTMLInputElement).value = field("save-data", HTMLInputElement).checked ? "data" : suggestedName;
}

export function openSaveDialog() {
  field(writesData ? "save-data" : "save-program", HTMLInputElement).checked = true;
  suggestName();
  byId("save-error").textContent = "";
  field("save-dialog", HTMLDialogElement).showModal();
}

/** @param {"save" | "keep"} op */
async function save(op) {
  const args = {
    name: field("save-name", HTMLInputElement).value,
    data: field("save-data", HTMLInputElement).checked,
    ...(op === "save" && { format: field("save-format", HTMLSelectElement).value }),
  };
  if (await call(op, args, (text) => (byId("save-error").textContent = text))) {
    field("save-dialog", HTMLDialogElement).close();
  }
}

/** @param {import("./types.js").Setup} setup */
export function startSaveDialog({ formats }) {
  byId("save-format").append(
    ...formats.map(({ name, suffix }) => html("option", { value: name }, `${name} (${suffix})`)),
  );
  watch("face", (face) => (writesData = face.writesData));
  watch("program", (program) => (suggestedName = program.fileName));
  for (const opener of document.querySelectorAll("[data-save]")) opener.addEventListener("click", openSaveDialog);
  for (const opener of document.querySelectorAll("[data-form]"))
    opener.addEventListener("click", () => call("program_form"));
  for (const id of ["save-program", "save-data"]) onClick(id, suggestName);
  onSubmit("save-form", () => save("save"));
  onClick("save-in-library", () => save("keep"));
}
