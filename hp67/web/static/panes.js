// Opens and closes the panes beside the calculator. At most one is open.

import { call } from "./connection.js";
import { byId, onClick } from "./dom.js";

const PANES = ["cards", "editor", "debugger", "script", "table"];
let open = "";
let chosenHere = false;

/** @param {string} name */
function show(name) {
  open = name;
  for (const pane of PANES) {
    byId(`${pane}-pane`).hidden = pane !== name;
    byId(`${pane}-tab`).setAttribute("aria-expanded", String(pane === name));
  }
  byId("pane").hidden = !name;
  document.body.classList.toggle("with-pane", Boolean(name));
  document.dispatchEvent(new Event("panechange"));
}

/** @param {string} name A pane, or "" for none. */
export function openPane(name) {
  chosenHere = true;
  show(name);
  void call("choose_pane", { pane: name });
  // On a phone the pane is below the calculator.
  if (!name) scrollTo({ top: 0 });
  else if (getComputedStyle(byId("pane")).overflowY === "visible") byId("tabs").scrollIntoView();
}

/** Closes any pane, and hands the keyboard back to the calculator. */
export function backToCalculator() {
  openPane("");
  byId("face").focus({ preventScroll: true });
}

/** @param {string} name */
export function isOpen(name) {
  return open === name;
}

/**
 * Opens the pane that was open last time, unless the user has been quicker.
 * @param {string} name
 */
export function reopenPane(name) {
  if (!chosenHere) show(name);
  chosenHere = true;
}

export function startPanes() {
  for (const pane of PANES) onClick(`${pane}-tab`, () => openPane(open === pane ? "" : pane));
  onClick("close-pane", backToCalculator);
}
