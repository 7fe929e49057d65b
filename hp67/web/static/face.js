// Puts a calculator together from its case and its parts, and keeps it in step with what Python says.

import { cardWindow } from "./card_window.js";
import { case67 } from "./case67.js";
import { case97, narrowCase97 } from "./case97.js";
import { byId, button, html, setText, svg } from "./dom.js";
import { keyButton } from "./key_button.js";
import { drawKey, drawLegends } from "./keycaps.js";
import { ledDisplay } from "./led.js";
import { grown, shadings, slab } from "./shapes.js";
import { slideSwitch } from "./slide_switch.js";

/** @typedef {import("./types.js").Box} Box */
/** @typedef {import("./types.js").Key} Key */
/** @typedef {import("./types.js").FaceView} FaceView */

/**
 * @typedef {object} FaceListener
 * @property {(key: number) => void} press
 * @property {(position: string) => void} slide
 * @property {() => void} advancePaper
 * @property {() => void} chooseCard
 */

const ABOVE_KEY = 0.9;

/**
 * Returns the whole cell round a key, up to its neighbours, so that a finger has the largest target.
 * @param {Key} key
 * @param {import("./types.js").PlacedPad} pad
 * @returns {Box}
 */
function cellOf({ box: [x, y, width, height] }, { keys, below }) {
  const row = keys.map(({ box }) => box).filter(([, top, , high]) => top <= y + 1 && top + high > y + 1);
  const toLeft = Math.min(...row.filter(([left]) => left < x).map(([left, , wide]) => x - left - wide));
  const toRight = Math.min(...row.filter(([left]) => left > x).map(([left]) => left - x - width));
  const [before, after] = [toLeft, toRight].map((gap) => (Number.isFinite(gap) ? gap : Math.min(toLeft, toRight)) / 2);
  return [x - before, y - ABOVE_KEY, width + before + after, height + below];
}

/**
 * Draws a model into #face, in place of whatever was there.
 * @param {import("./types.js").Model} model
 * @param {boolean} narrow
 * @param {FaceListener} listener
 */
export function drawFace(model, narrow, listener) {
  const layout = model.name === "67" ? case67(model) : (narrow ? narrowCase97 : case97)(model);
  const [left, top, width, height] = layout.view;
  /** @type {(element: HTMLElement, box: Box) => HTMLElement} */
  const over = (element, [x, y, wide, high]) => {
    const shares = [(x - left) / width, (y - top) / height, wide / width, high / height];
    ["left", "top", "width", "height"].forEach((side, n) => element.style.setProperty(side, `${100 * shares[n]}%`));
    element.classList.add("placed");
    return element;
  };
  const picture = svg("svg", { viewBox: layout.view.join(" "), "aria-hidden": "true" }, shadings(), ...layout.art);

  /** @type {FaceView | undefined} */
  let view;
  /** @type {string | undefined} */
  let preview;
  const display = over(byId("display"), layout.display);
  const leds = ledDisplay(model.colours.lit);
  display.querySelector("svg")?.remove();
  display.append(leds.picture);
  function light() {
    leds.light(preview ?? view?.lit ?? "");
    setText(byId("reading"), preview ?? view?.display ?? "");
  }

  const switches = Object.entries(layout.switches).map(([name, place]) => ({
    name,
    ...slideSwitch(name, model.switches[name], place, over, listener.slide),
  }));
  const centres = layout.pads[0].keys.slice(0, 5).map(({ box }) => box[0] + box[2] / 2);
  const card = cardWindow(layout.window, centres, model);
  const cardButton = over(button("", listener.chooseCard, { "aria-label": "Choose a card" }), layout.window);
  picture.append(card.art, ...switches.map(({ art }) => art));

  /** @type {import("./key_button.js").KeyListener} */
  const keyListener = {
    press: listener.press,
    preview: (key) => view?.previews[key],
    showPreview(text) {
      preview = text;
      light();
    },
  };
  /** @type {Map<string, () => void>} */
  const taps = new Map();
  const keys = html("div", { role: "group", "aria-label": "Keys" });
  for (const pad of layout.pads) {
    for (const key of pad.keys) {
      const { hole, cap } = drawKey(key, pad, model);
      const { button: target, tap } = keyButton(key, cap, keyListener);
      picture.append(...drawLegends(key, pad, model), hole, cap);
      keys.append(over(target, cellOf(key, pad)));
      taps.set(key.label, tap);
    }
  }

  const tape = byId("tape");
  tape.hidden = !layout.paper;
  if (layout.paper && layout.paperAdvance) {
    const advance = layout.paperAdvance;
    over(tape, layout.paper).style.fontSize = `${(7.5 * layout.paper[2]) / width}cqw`;
    picture.append(
      slab(grown(advance, 0.4), 1.4, "#000"),
      slab(advance, 1.1, "#8d8a7e"),
      slab(advance, 1.1, "url(#roller)"),
    );
    keys.append(over(button("", listener.advancePaper, { "aria-label": "Paper advance" }), advance));
  }

  const face = byId("face");
  face.style.setProperty("--shape", String(width / height));
  face.setAttribute("aria-label", `HP-${model.name}`);
  document.body.dataset.model = model.name;
  byId("case").replaceChildren(picture);
  byId("controls").replaceChildren(...switches.map(({ controls }) => controls), cardButton, keys);
  for (const { name, show } of switches) show(name === "printer" ? "MAN" : model.switches[name][1]);

  return {
    model: model.name,
    /**
     * Presses the key with this label, and returns whether this model has one.
     * @param {string} label
     */
    tap(label) {
      taps.get(label)?.();
      return taps.has(label);
    },
    /** @param {FaceView} next */
    show(next) {
      view = next;
      // A screen reader waits for a program to stop or pause, and is not read every number on the way.
      display.setAttribute("aria-busy", String(next.working));
      display.classList.toggle("error", next.error);
      light();
      for (const { name, show } of switches) show(next.switches[name]);
      card.show(next.card);
    },
  };
}
