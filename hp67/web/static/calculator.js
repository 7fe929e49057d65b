// Connects the face to Python, with the paper tape and the line of status under it.

import { call, watch } from "./connection.js";
import { button, byId, setText } from "./dom.js";
import { drawFace } from "./face.js";
import { clearReadNotices } from "./notices.js";
import { openPane } from "./panes.js";
import { openSaveDialog } from "./save_dialog.js";

// Below this width the HP-97's small keys would be too small for a finger.
const narrow = matchMedia("(max-width: 640px)");

/** @param {import("./types.js").FaceView["offers"]} offers */
function showOffers(offers) {
  const list = byId("offers");
  if (list.dataset.shown === JSON.stringify(offers)) return;
  list.dataset.shown = JSON.stringify(offers);
  list.replaceChildren(
    ...offers.map(({ label, op }) => button(label, () => (op === "save" ? openSaveDialog() : call(op)))),
  );
}

/**
 * @param {import("./types.js").Setup} setup
 * @param {string} firstModel
 */
export function startCalculator({ models }, firstModel) {
  /** @type {import("./types.js").FaceView | undefined} */
  let view;
  /** @type {import("./face.js").FaceListener} */
  const listener = {
    press(key) {
      clearReadNotices();
      void call("press", { key });
    },
    slide: (position) => call("slide", { position }),
    advancePaper: () => call("advance_paper"),
    chooseCard: () => openPane("cards"),
  };
  /** @param {string} model */
  function draw(model) {
    for (const name of Object.keys(models)) byId(`model-${name}`).setAttribute("aria-pressed", String(name === model));
    return drawFace(models[model], narrow.matches, listener);
  }
  let face = draw(firstModel);

  narrow.addEventListener("change", () => {
    face = draw(face.model);
    if (view) face.show(view);
  });
  for (const model of Object.keys(models)) {
    byId(`model-${model}`).addEventListener("click", () => call("change_model", { model }));
  }
  watch("face", (next) => {
    view = next;
    if (next.model !== face.model) face = draw(next.model);
    face.show(next);
    setText(byId("activity"), next.activity);
    showOffers(next.offers);
  });
  let printed = -1;
  watch("output", ({ tape }) => {
    const paper = byId("tape-lines");
    setText(paper, tape.lines.join("\n") + (tape.lines.length ? "\n" : ""));
    // Only new lines are read out, and not the whole tape.
    if (printed >= 0 && tape.total > printed)
      byId("printed").textContent = tape.lines
        .slice(printed - tape.total)
        .slice(-8)
        .join("\n");
    if (tape.total !== printed) byId("tape").scrollTop = 0;
    printed = tape.total;
  });

  return {
    /** @param {string} label */
    tap: (label) => face.tap(label),
    /**
     * Moves a switch on to its next position.
     * @param {string} name
     */
    slideOn: (name) => call("slide_on", { switch: name }),
  };
}
