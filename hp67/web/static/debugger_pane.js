// The debugger shows the steps with their breakpoints, the stack and the registers, and moves through time.

import { call, watch } from "./connection.js";
import { button, byId, field, html, onClick, onSubmit, setText } from "./dom.js";
import { isOpen, openPane } from "./panes.js";

/** @typedef {import("./types.js").DebuggerView} DebuggerView */

const STACK_ROWS = 5;

/** @type {HTMLElement[]} */
let stepRows = [];
/** @type {DebuggerView | undefined} */
let view;
// This is the step that the arrow keys have chosen. It follows the pointer whenever that moves.
let cursor = 1;
let chosenName = "X";

/** @param {number} step */
function toggleBreakpoint(step) {
  cursor = step;
  void call("toggle_breakpoint", { step });
}

/** @param {import("./types.js").Step[]} steps */
function showSteps(steps) {
  stepRows = steps.map(({ number, name, keycodes, label, comment }) => {
    const row = button("", () => toggleBreakpoint(number), {
      class: label ? "step label" : "step",
      "data-step": number,
    });
    const parts = [String(number).padStart(3, "0"), name, keycodes, comment];
    row.append(...parts.flatMap((text) => [html("span", {}, text), " "]));
    if (comment) row.title = comment;
    return row;
  });
  const rows = steps.flatMap(({ number, heading }, index) => [
    // The comment above the first step is the instructions, which are shown elsewhere.
    ...(heading && number > 1 ? [html("p", {}, heading)] : []),
    stepRows[index],
  ]);
  byId("steps").replaceChildren(...rows);
  markSteps();
}

function markSteps() {
  stepRows.forEach((row, index) => {
    const step = index + 1;
    const marks = {
      "aria-pressed": String(view?.breakpoints.includes(step) ?? false),
      "aria-current": step === view?.pointer ? "step" : "false",
      tabindex: step === cursor ? "0" : "-1",
    };
    for (const [name, value] of Object.entries(marks)) {
      if (row.getAttribute(name) !== value) row.setAttribute(name, value);
    }
  });
}

function scrollToCursor() {
  const row = stepRows[cursor - 1];
  const list = byId("steps");
  if (!row || !isOpen("debugger")) return;
  const top = row.offsetTop - list.scrollTop;
  if (top < 0 || top > list.clientHeight - 2 * row.offsetHeight) list.scrollTop = row.offsetTop - list.clientHeight / 3;
}

/** @param {string} name */
function choose(name) {
  const value = view?.values.find((each) => each.name === name);
  chosenName = name;
  byId("value-title").textContent = value?.meaning ? `${name}: ${value.meaning}` : name;
  byId("value-error").textContent = byId("why").textContent = "";
  field("value-text", HTMLInputElement).value = value?.value ?? "";
  byId("ask-why").hidden = name.startsWith("F");
  field("value-dialog", HTMLDialogElement).showModal();
  field("value-text", HTMLInputElement).select();
}

/** @param {import("./types.js").Value[]} values */
function showValues(values) {
  const [stack, registers] = [byId("stack"), byId("registers")];
  if (!stack.children.length) {
    values.forEach(({ name }, index) => {
      const row = button("", () => choose(name), { class: "value", "data-value": name });
      row.append(html("b", {}, name), " ", html("i"), " ", html("span"), html("span", { class: "unseen" }));
      (index < STACK_ROWS ? stack : registers).append(row);
    });
  }
  [...stack.children, ...registers.children].forEach((row, index) => {
    const { meaning, value, changed } = values[index];
    setText(row.children[1], meaning);
    setText(row.children[2], value);
    setText(row.children[3], changed ? ", changed" : "");
    row.classList.toggle("changed", changed);
    row.classList.toggle("unused", value === "0" && !meaning);
  });
}

/** @param {string} text */
function showValueError(text) {
  byId("value-error").textContent = text;
}

export const debuggerKeys = {
  /** @param {string} move */
  move: (move) => call("move", { move }),
  toggleBreakpoint: () => toggleBreakpoint(cursor),
  /** @param {number} by */
  moveCursor(by) {
    const hadFocus = byId("steps").contains(document.activeElement);
    cursor = Math.max(1, Math.min(stepRows.length, cursor + by));
    markSteps();
    scrollToCursor();
    if (hadFocus) stepRows[cursor - 1].focus({ preventScroll: true });
  },
  /** @param {number} pages */
  pageRegisters(pages) {
    if (!isOpen("debugger")) openPane("debugger");
    byId("values").scrollBy({ top: pages * byId("values").clientHeight });
  },
};

export function startDebuggerPane() {
  for (const each of document.querySelectorAll("[data-move]")) {
    each.addEventListener("click", () => debuggerKeys.move(each.getAttribute("data-move") ?? ""));
  }
  onSubmit("value-form", async () => {
    const args = { name: chosenName, value: field("value-text", HTMLInputElement).value };
    if (await call("set_value", args, showValueError)) field("value-dialog", HTMLDialogElement).close();
  });
  onClick("ask-why", async () => {
    byId("why").textContent = "Working it out…";
    byId("why").textContent = (await call("why", { name: chosenName }, showValueError))?.value ?? "";
  });
  onClick("back-to-write", async () => {
    if (await call("back_to_write", { name: chosenName }, showValueError))
      field("value-dialog", HTMLDialogElement).close();
  });
  document.addEventListener("panechange", scrollToCursor);

  watch("program", ({ steps }) => showSteps(steps));
  watch("face", ({ display, activity }) => {
    setText(byId("small-display"), display);
    setText(byId("stop"), activity);
  });
  watch("debugger", (next) => {
    const moved = next.pointer !== view?.pointer;
    view = next;
    if (moved) cursor = Math.max(next.pointer, 1);
    markSteps();
    if (moved) scrollToCursor();
    showValues(next.values);
    setText(byId("modes"), next.modes);
    setText(byId("waiting"), next.waiting);
  });
}
