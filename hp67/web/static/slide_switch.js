// A click on one of a slide switch's words moves it there, and so does a click or a drag on its track.

import { html, svg } from "./dom.js";
import { lettering, textWidth } from "./lettering.js";
import { grown, slab } from "./shapes.js";

/** @typedef {import("./types.js").Box} Box */

const INK = "#dcdacb";
const RIBS = 6;
/** @type {Record<string, string>} */
const NAMES = { power: "Power switch", mode: "Program switch", printer: "Printer switch" };

/**
 * @param {string} name
 * @param {string[]} positions
 * @param {import("./types.js").SwitchPlace} place
 * @param {(element: HTMLElement, box: Box) => HTMLElement} over Lays an element over a part of the picture.
 * @param {(position: string) => void} slide
 */
export function slideSwitch(name, positions, { track, size, reach, words = positions }, over, slide) {
  const [x, y, width, height] = track;
  const last = positions.length - 1;
  const knobWidth = width / (last + 1) + (last === 1 ? 0.6 : 0);
  const ribs = Array.from(
    { length: RIBS },
    (_, n) => `M${x + (knobWidth * (n + 0.75)) / (RIBS + 0.5)} ${y + 0.3}v${height - 0.6}`,
  );
  const knob = svg(
    "g",
    { class: "knob" },
    slab([x, y, knobWidth, height], 0.4, "#2e2e2c"),
    slab([x, y, knobWidth, height], 0.4, "url(#key-top)"),
    svg("path", { d: ribs.join(""), stroke: "#000", "stroke-width": 0.36 }),
    svg("path", { d: ribs.join(""), stroke: "#fff5", "stroke-width": 0.16, transform: "translate(0.28)" }),
  );
  const art = svg("g", {}, slab(grown(track, 0.35), 0.7, "#080807", { stroke: "#fff2", "stroke-width": 0.2 }), knob);
  const top = y + height / 2 - reach / 2;
  const buttons = positions.map((position, index) => {
    const length = textWidth(words[index], size);
    const inMiddle = index > 0 && index < last;
    const left = inMiddle ? x + (width - length) / 2 : index ? x + width + 1.3 : x - 1.3 - length;
    const baseline = inMiddle ? y - 1.2 : y + height / 2 + size * 0.36;
    art.append(lettering([[words[index], INK]], { x: left, y: baseline, size, anchor: "start" }));
    const button = html("button", { type: "button", "aria-label": position, "data-position": position });
    button.addEventListener("click", () => slide(position));
    return over(button, inMiddle ? [left, y - 5.5, length, 5] : [left - 1.3, top, length + 2.6, reach]);
  });

  let present = 0;
  const grip = over(
    html("div", { class: "grip" }),
    last > 1 ? [x, y - 0.5, width, reach / 2 + 2] : [x, top, width, reach],
  );
  grip.addEventListener("pointerdown", (event) => grip.setPointerCapture(event.pointerId));
  grip.addEventListener("pointerup", (event) => {
    const { left, width: pixels } = grip.getBoundingClientRect();
    const nearest = Math.max(0, Math.min(last, Math.floor(((event.clientX - left) / pixels) * positions.length)));
    slide(positions[nearest === present ? (present + 1) % positions.length : nearest]);
  });

  /** @param {string} position */
  function show(position) {
    present = positions.indexOf(position);
    knob.style.transform = `translateX(${((width - knobWidth) * present) / last}px)`;
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", String(index === present)));
  }
  return { art, controls: html("div", { role: "group", "aria-label": NAMES[name] }, grip, ...buttons), show };
}
