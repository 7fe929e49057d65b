// Makes a table of the present card.

import { call } from "./connection.js";
import { byId, field, html, onClick, onSubmit } from "./dom.js";

async function makeTable() {
  byId("table-error").textContent = "";
  byId("table-summary").textContent = "Working…";
  const result = await call(
    "make_table",
    {
      keys: field("table-keys", HTMLInputElement).value,
      ranges: field("table-ranges", HTMLTextAreaElement).value,
      of: field("table-of", HTMLInputElement).value,
      against: field("table-against", HTMLInputElement).value,
      carry: field("table-carry", HTMLInputElement).checked,
    },
    (text) => (byId("table-error").textContent = text),
  );
  /** @type {{headings: string[], rows: string[][], summary: string}} */
  const { headings, rows, summary } = result?.value ?? { headings: [], rows: [], summary: "" };
  byId("table-head").replaceChildren(...headings.map((text) => html("th", { scope: "col" }, text)));
  byId("table-rows").replaceChildren(...rows.map((row) => html("tr", {}, ...row.map((text) => html("td", {}, text)))));
  byId("table-summary").textContent = summary;
  byId("download-table").hidden = !result;
}

export function startTablePane() {
  onSubmit("table-form", makeTable);
  onClick("download-table", () => call("download_table"));
}
