// The editor shows a listing, with what each line becomes beside it.

import { call, coalesced, send, watch } from "./connection.js";
import { button, byId, field, html, onClick, setText } from "./dom.js";
import { download } from "./files.js";
import { isOpen } from "./panes.js";

/**
 * From operations/editor.py.
 * @typedef {object} Account
 * @property {{number: number, became: string, step: boolean}[]} lines
 * @property {{line: number | null, message: string, fault: boolean}[]} findings
 * @property {string} summary
 * @property {boolean} loads
 */

const LEAST_ROWS = 12;

export function startEditorPane() {
  const editor = field("editor", HTMLTextAreaElement);
  // This is the present program, which the editor shows unless the user is editing.
  let listing = "";
  // This is the program that the user began to edit, or null if there are no edits.
  /** @type {string | null} */
  let base = null;
  // Python keeps the text for next time. It is told what this tab last sent, so that it can notice another tab's.
  /** @type {string | null} */
  let lastSent = null;
  let accountedFor = "\0";

  function fit() {
    editor.rows = Math.max(LEAST_ROWS, editor.value.split("\n").length + 1);
    field("revert", HTMLButtonElement).disabled = base === null;
    // Save takes the calculator's program, which is not the text in view while there are edits.
    byId("save-loaded").hidden = base !== null;
    byId("download-draft").hidden = base === null;
    byId("editor-behind").hidden = base === null || base === listing;
  }

  /** @param {number} number */
  function selectLine(number) {
    const lines = editor.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    editor.focus({ preventScroll: true });
    editor.setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
    byId("became").children[number - 1]?.scrollIntoView({ block: "center" });
  }

  /** @param {Account} account */
  function showAccount({ lines, findings, summary, loads }) {
    const rows = editor.value.split("\n").map(() => html("div"));
    for (const { number, became, step } of lines) {
      rows[number - 1]?.append(html("span", { class: step ? "step" : "other" }, became));
    }
    for (const { line, message, fault } of findings) {
      const row = rows[(line ?? 0) - 1];
      row?.classList.add(fault ? "fault" : "doubt");
      row?.append(` ⚠ ${message}`);
      row?.setAttribute("title", message);
    }
    byId("became").replaceChildren(...rows);
    const items = findings.map(({ line, message, fault }) =>
      html(
        "li",
        { class: fault ? "fault" : "doubt" },
        line ? button(`Line ${line}`, () => selectLine(line)) : null,
        message,
      ),
    );
    byId("findings").replaceChildren(...items);
    setText(byId("editor-summary"), summary);
    byId("load-listing").classList.toggle("primary", loads && base !== null);
  }

  const proofread = coalesced(async () => {
    const text = editor.value;
    if (!isOpen("editor") || text === accountedFor) return;
    const { value, error } = await send("proofread", { text });
    if (editor.value !== text) return;
    accountedFor = text;
    showAccount(value ?? { lines: [], findings: [], summary: error, loads: false });
  });

  const keepDraft = coalesced(async () => {
    const previous = lastSent;
    lastSent = base === null ? null : editor.value;
    if (lastSent !== previous) await call("keep_draft", { text: lastSent, previous });
  });

  function changed() {
    fit();
    void keepDraft();
    void proofread();
  }

  function showProgram() {
    base = null;
    if (editor.value !== listing) editor.value = listing;
    accountedFor = "\0";
    changed();
  }

  async function load() {
    const text = editor.value;
    if ((await call("load_listing", { text, base: base ?? listing })) && editor.value === text) showProgram();
  }

  editor.addEventListener("input", () => {
    base = editor.value === listing ? null : (base ?? listing);
    changed();
  });
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void load();
  });
  document.addEventListener("panechange", proofread);
  onClick("load-listing", load);
  onClick("download-draft", () => download("listing.txt", editor.value));
  onClick("revert", async () => {
    const text = editor.value;
    if (await call("discard_draft", { text })) showProgram();
  });

  watch("program", (program) => {
    listing = program.listing;
    if (base === null) showProgram();
    else fit();
  });
  let first = true;
  watch("settings", ({ draft }) => {
    if (first && draft !== null && base === null) {
      editor.value = lastSent = draft;
      // Which program the draft began from is no longer known, so loading it asks before it replaces unsaved steps.
      base = "";
      changed();
    }
    first = false;
  });
  fit();
}
