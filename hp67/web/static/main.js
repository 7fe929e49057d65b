// Starts the page. The face comes first, and whatever the user does waits in line until Python is there.

import { rememberedModel } from "./browser_memory.js";
import { startCalculator } from "./calculator.js";
import { startCardNote } from "./card_note.js";
import { startCardsPane } from "./cards_pane.js";
import { startDebuggerPane } from "./debugger_pane.js";
import { byId } from "./dom.js";
import { startEditorPane } from "./editor_pane.js";
import { startKeyboard } from "./keyboard.js";
import { startMenu } from "./menu.js";
import { startPanes } from "./panes.js";
import { startSaveDialog } from "./save_dialog.js";
import { startScriptPane } from "./script_pane.js";
import { connectToServer } from "./server_carrier.js";
import { startSharing } from "./sharing.js";
import { startTablePane } from "./table_pane.js";
import { connectToWorker } from "./worker_carrier.js";

/** @type {import("./types.js").Setup} */
const setup = JSON.parse(byId("setup").textContent ?? "");
const pristine = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
const remembered = setup.opening ? rememberedModel() : "";

const calculator = startCalculator(setup, remembered in setup.models ? remembered : setup.model);
startKeyboard(setup.shortcuts, calculator);
startPanes();
startCardNote();
startCardsPane(setup);
startSaveDialog(setup);
startEditorPane();
startDebuggerPane();
startScriptPane();
startTablePane();
startMenu();
if (setup.opening) {
  startSharing(pristine, setup);
  void connectToWorker(setup.opening);
} else {
  connectToServer();
}
