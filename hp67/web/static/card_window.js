// Draws the window over the keys A to E, and the magnetic card in it.

import { svg } from "./dom.js";
import { caption, lettering, textWidth } from "./lettering.js";
import { grown, slab } from "./shapes.js";

/** @typedef {import("./types.js").Box} Box */
/** @typedef {import("./types.js").CardLabel} CardLabel */

const WHITE = "#f4f2e8";

/**
 * Returns one row of captions. A long one runs on over the keys to its right that have none.
 * @param {(string | undefined)[]} texts
 * @param {number[]} centres
 * @param {{y: number, size: number, ink: string, edge: number}} row `edge` is the left edge of the card.
 */
function captionRow(texts, centres, { y, size, ink, edge }) {
  const pitch = centres[1] - centres[0];
  return texts.flatMap((text, column) => {
    if (!text) return [];
    const next = texts.findIndex((other, index) => index > column && other);
    const columns = (next < 0 ? texts.length : next) - column;
    const left = Math.max(centres[column] - pitch / 2 + 0.5, edge + 1);
    const room = 2 * (centres[column] - left);
    if (columns === 1 || textWidth(text, size) < room)
      return [caption(text, ink, { x: centres[column], y, size, room })];
    return [caption(text, ink, { x: left, y, size, anchor: "start", room: room + (columns - 1) * pitch })];
  });
}

/**
 * Returns a card whose upper left and lower right corners are cut, as the real ones are.
 * @param {Box} box
 * @param {number[]} centres
 * @param {CardLabel} label
 * @param {string} gold
 */
function drawCard([x, y, width, height], centres, { title, captions }, gold) {
  const cut = height * 0.26;
  const size = height * 0.215;
  const rule = y + height * 0.335;
  const ticks = centres.slice(1).map((centre, n) => `M${(centre + centres[n]) / 2} ${y + height}v${-height * 0.07}`);
  /** @type {(keys: string, at: number, ink: string) => SVGElement[]} */
  const row = (keys, at, ink) =>
    captionRow(
      [...keys].map((key) => captions[key]),
      centres,
      { y: y + height * at, size, ink, edge: x },
    );
  const outline = `M${x + cut} ${y}H${x + width}V${y + height - cut * 0.5}l${-cut * 0.5} ${cut * 0.5}H${x}V${y + cut}Z`;
  return svg(
    "g",
    { class: "card" },
    svg("path", { d: outline, fill: "#151514", stroke: "#6d6c64", "stroke-width": 0.14 }),
    svg("path", {
      d: `M${x + 0.8} ${rule}H${x + width - 0.8}${ticks.join("")}`,
      stroke: "#a9a79b",
      "stroke-width": 0.13,
    }),
    caption(title.toUpperCase(), WHITE, {
      x: x + width / 2,
      y: y + height * 0.255,
      size: size * 0.88,
      room: width - 2.4 * cut,
    }),
    ...row("abcde", 0.58, gold),
    ...row("ABCDE", 0.865, WHITE),
  );
}

/**
 * @param {Box} box
 * @param {number[]} centres Those of the keys A to E.
 * @param {import("./types.js").Model} model
 */
export function cardWindow(box, centres, model) {
  const [x, y, width, height] = box;
  const defaults = model.defaultCaptions.map((text, column) =>
    lettering([[text, "#dcdacb"]], { x: centres[column], y: y + height * 0.8, size: 3 }),
  );
  // An inner picture clips the card as it slides in.
  const holder = svg("svg", { x, y, width, height, viewBox: box.join(" ") });
  const art = svg(
    "g",
    {},
    slab(grown(box, 0.2), 0.8, "#2a2b27", { stroke: "#fff2", "stroke-width": 0.2 }),
    ...defaults,
    holder,
    slab(grown(box, 0.2), 0.8, "url(#hollow)", { opacity: 0.45 }),
  );
  let shown = "";
  /** @param {CardLabel | null} label */
  function show(label) {
    if (shown === JSON.stringify(label)) return;
    shown = JSON.stringify(label);
    holder.replaceChildren(...(label ? [drawCard(grown(box, -0.15), centres, label, model.colours.f)] : []));
  }
  return { art, show };
}
