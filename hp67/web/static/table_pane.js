// Makes a table of the present card. It asks for a little at a time, so that keys are answered meanwhile.

import { call } from "./connection.js";
import { byId, field, html, onClick, onSubmit, setText, tableRow } from "./dom.js";
import { download } from "./files.js";

/**
 * From table_in_progress.py.
 * @typedef {{headings: string[], rows: string[][], errors: (string | null)[], csv: string}} Table
 * @typedef {{summary: string, number?: number, table?: Table}} Progress
 */

// This goes up whenever a table is begun or stopped, which ends the work on the one before.
let attempt = 0;
let csv = "";

/** @param {Progress} progress */
function show({ summary, number, table }) {
  const { headings = [], rows = [], errors = [] } = table ?? {};
  byId("table-head").replaceChildren(...headings.map((text) => html("th", { scope: "col" }, text)));
  byId("table-rows").replaceChildren(...rows.flatMap((cells, index) => tableRow(cells, errors[index])));
  setText(byId("table-summary"), summary);
  byId("stop-table").hidden = number === undefined;
  byId("download-table").hidden = !table;
  csv = table?.csv ?? "";
}

async function makeTable() {
  const mine = ++attempt;
  /** @param {string} text */
  const showError = (text) => setText(byId("table-error"), mine === attempt ? text : "");
  showError("");
  show({ summary: "Working…" });
  const asked = {
    keys: field("table-keys", HTMLInputElement).value,
    ranges: field("table-ranges", HTMLTextAreaElement).value,
    of: field("table-of", HTMLInputElement).value,
    against: field("table-against", HTMLInputElement).value,
    carry: field("table-carry", HTMLInputElement).checked,
  };
  let result = await call("begin_table", asked, showError);
  while (mine === attempt) {
    /** @type {Progress} */
    const progress = result?.value ?? { summary: "" };
    show(progress);
    if (progress.number === undefined) return;
    result = await call("continue_table", { number: progress.number }, showError);
  }
}

export function startTablePane() {
  onSubmit("table-form", makeTable);
  onClick("stop-table", () => {
    attempt += 1;
    show({ summary: "Stopped." });
  });
  onClick("download-table", () => download("table.csv", csv));
}
