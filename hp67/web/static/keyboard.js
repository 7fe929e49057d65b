// The computer's keyboard has the same keys here as in the terminal panel.

import { call } from "./connection.js";
import { debuggerKeys } from "./debugger_pane.js";
import { byId, field } from "./dom.js";
import { openHelp, openKeysDialog, toggleSpeed } from "./menu.js";
import { backToCalculator, isOpen, openPane } from "./panes.js";
import { openSaveDialog } from "./save_dialog.js";

/** @type {Record<string, string>} */
const KEY_NAMES = { Enter: "enter", Backspace: "backspace", " ": "space" };
const TAKES_TEXT = "textarea, select, input:not([type=checkbox], [type=radio])";
const TAKES_ENTER = "button, summary, a, input";

/** @param {number} pages */
function pageTape(pages) {
  byId("tape").scrollBy({ top: pages * byId("tape").clientHeight });
}

/**
 * @param {Record<string, string>} shortcuts The label of the calculator's key for each of the computer's.
 * @param {ReturnType<typeof import("./calculator.js").startCalculator>} calculator
 */
export function startKeyboard(shortcuts, calculator) {
  /** @type {Record<string, () => unknown>} */
  const commands = {
    "]": () => debuggerKeys.move("step"),
    "[": () => debuggerKeys.move("back"),
    ">": () => debuggerKeys.move("run"),
    "<": () => debuggerKeys.move("reverse"),
    "!": debuggerKeys.toggleBreakpoint,
    ":": openKeysDialog,
    "?": openHelp,
    w: toggleSpeed,
    p: () => calculator.slideOn("mode"),
    m: () => calculator.slideOn("printer"),
    l: () => call("advance_paper"),
  };
  /** @type {Record<string, () => unknown>} */
  const debuggerCommands = {
    ArrowUp: () => debuggerKeys.moveCursor(-1),
    ArrowDown: () => debuggerKeys.moveCursor(1),
    PageUp: () => debuggerKeys.pageRegisters(-1),
    PageDown: () => debuggerKeys.pageRegisters(1),
  };
  /** @type {Record<string, () => unknown>} */
  const tapeCommands = { Home: () => pageTape(-1), End: () => pageTape(1) };
  /** @type {Record<string, () => unknown>} */
  const controlCommands = {
    s: openSaveDialog,
    o() {
      openPane("cards");
      byId("open-files").focus();
    },
  };

  /**
   * Does what a key stands for, and returns whether it stands for anything here.
   * @param {KeyboardEvent} event
   * @param {Element} target
   */
  function obey(event, target) {
    const { key } = event;
    // Some keyboards need AltGr for [ and ], and Windows reports that as Ctrl and Alt together.
    if (event.metaKey || (event.ctrlKey && !event.altKey)) {
      controlCommands[key]?.();
      return key in controlCommands;
    }
    if (event.altKey && !event.ctrlKey && /^\w/.test(key)) return false;
    if (key === "Escape") {
      if (target.closest("#pane") && !target.matches(TAKES_TEXT)) backToCalculator();
      else byId("face").focus({ preventScroll: true });
      return false;
    }
    if (target.matches(TAKES_TEXT)) return false;
    if ((key === "Enter" || key === " ") && target.matches(TAKES_ENTER)) return false;
    const inReach = {
      ...commands,
      ...(isOpen("debugger") && debuggerCommands),
      ...(!byId("tape").hidden && tapeCommands),
    };
    if (key in inReach) {
      inReach[key]();
      return true;
    }
    const label = shortcuts[KEY_NAMES[key] ?? key];
    if (!label) return false;
    // A real key does not repeat while it is held.
    if (!event.repeat && !calculator.tap(label)) return false;
    // The next Enter then goes to the calculator, and not to the button that had the focus.
    byId("face").focus({ preventScroll: true });
    return true;
  }

  addEventListener("keydown", (event) => {
    const question = field("question", HTMLDialogElement);
    if (question.open && ["y", "n"].includes(event.key)) {
      // Or the letter would be typed into the field that gets the focus back.
      event.preventDefault();
      question.close(event.key === "y" ? "yes" : "no");
    } else if (document.querySelector("dialog[open]") || event.isComposing) return;
    else if (event.target instanceof Element && obey(event, event.target)) event.preventDefault();
  });
  // A button that was clicked with a pointer does not keep the focus, or Enter would click it again.
  addEventListener("click", ({ detail }) => {
    const focused = document.activeElement;
    if (detail > 0 && focused?.matches("button, summary, [type=checkbox]") && !focused.closest("dialog[open]")) {
      byId("face").focus({ preventScroll: true });
    }
  });
}
