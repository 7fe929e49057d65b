// Draws a key, with its sloping front, and the legends on the plate below it.

import { svg } from "./dom.js";
import { PLUS, lettering } from "./lettering.js";
import { grown, slab } from "./shapes.js";

/** @typedef {import("./types.js").Key} Key */
/** @typedef {import("./types.js").PlacedPad} PlacedPad */
/** @typedef {import("./types.js").Model} Model */

/**
 * Returns the fixed hole that a key stands in, and the cap that goes down.
 * @param {Key} key
 * @param {PlacedPad} pad
 * @param {Model} model
 */
export function drawKey({ box, label, front, colours, columns }, pad, model) {
  const [x, y, width, height] = box;
  const frontHeight = model.name === "67" ? height * 0.35 : Math.min(height * 0.2, 2.2);
  const topHeight = height - frontHeight;
  const radius = Math.min(width, height) * 0.11;
  // Digits and signs are larger than words.
  const size = pad.labelSize * (/^[\d.+−×÷]$/.test(label) ? 1.3 : 1);
  const baseline = y + topHeight / 2 + size * (label === "." ? 0.1 : /^[gy]/.test(label) ? 0.24 : 0.36);
  const cap = svg(
    "g",
    { class: "cap" },
    slab([x + 0.15, y + 0.7, width, height], radius, "#0007", { class: "shadow" }),
    slab(box, radius, colours.front),
    slab(box, radius, "url(#key-front)"),
    slab([x, y, width, topHeight], radius, colours.top),
    slab([x, y, width, topHeight], radius, "url(#key-top)"),
    svg("path", { d: `M${x + radius} ${y + topHeight}H${x + width - radius}`, stroke: "#fff3", "stroke-width": 0.16 }),
    label === "."
      ? svg("circle", { cx: x + width / 2, cy: y + topHeight / 2, r: size * 0.13, fill: colours.ink })
      : lettering([[label === "+" ? PLUS : label, colours.ink]], {
          x: x + width / 2,
          y: baseline,
          size,
          room: width - 1.3,
        }),
  );
  if (front) {
    // On the real ENTER key, DEG is set to the right.
    const centre = columns > 1 ? x + width - 4.5 : x + width / 2;
    const setting = { x: centre, y: y + height - 0.55, size: 2.15, room: width - 1 };
    cap.append(lettering([[front, model.colours.h]], setting));
  }
  return { hole: slab(grown(box, 0.32), radius + 0.3, "#0b0b0a"), cap };
}

/**
 * Returns what is printed on the plate below a key.
 * @param {Key} key
 * @param {PlacedPad} pad
 * @param {Model} model
 */
export function drawLegends({ box: [x, y, width, height], below, shared, columns }, { legendSize: size }, { colours }) {
  const place = { x: x + width / 2, y: y + height + size * 1.22, size };
  /** @type {[string, string][]} */
  const runs = below.map(([text, shift]) => [text, colours[shift]]);
  if (shared || runs.length < 2) {
    return [lettering(runs, { ...place, room: width + 3.6, secondInk: shared ? colours.g : undefined })];
  }
  if (columns > 1) {
    return runs.map((run, n) => lettering([run], { ...place, x: x + 4.5 + n * (width - 9), room: 11 }));
  }
  return [lettering([runs[0], ["  ", ""], runs[1]], { ...place, room: Math.max(width + 3, 12.4) })];
}
