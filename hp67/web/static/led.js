// The red seven-segment display has fifteen positions. The point has a position to itself.

import { svg } from "./dom.js";

const POSITIONS = 15;
// A position is PITCH wide. A digit is 2 * HALF_WIDTH wide and 2 * HALF_HEIGHT high, round the position's centre.
const PITCH = 38;
const HALF_WIDTH = 10.5;
const HALF_HEIGHT = 19;
const GAP = 2.2;

/** @type {(y: number) => string} */
const across = (y) => `M${-HALF_WIDTH + GAP} ${y}H${HALF_WIDTH - GAP}`;
/** @type {(x: number, top: number) => string} */
const down = (x, top) => `M${x} ${top + GAP}v${HALF_HEIGHT - 2 * GAP}`;

/** @type {Record<string, string>} */
const SEGMENTS = {
  a: across(-HALF_HEIGHT),
  b: down(HALF_WIDTH, -HALF_HEIGHT),
  c: down(HALF_WIDTH, 0),
  d: across(HALF_HEIGHT),
  e: down(-HALF_WIDTH, 0),
  f: down(-HALF_WIDTH, -HALF_HEIGHT),
  g: across(0),
  // The real point is centred, and raised well above the baseline.
  p: "M-2 5h4M-2 7.6h4",
};
/** @type {Record<string, string>} */
const CHARACTERS = {
  0: "abcdef",
  1: "bc",
  2: "abged",
  3: "abgcd",
  4: "fgbc",
  5: "afgcd",
  6: "afgedc",
  7: "abc",
  8: "abcdefg",
  9: "abcdfg",
  "-": "g",
  ".": "p",
  E: "afged",
  r: "eg",
  o: "cdeg",
  C: "afed",
  d: "bcdeg",
};

/** @param {string} character */
function outline(character) {
  return [...(CHARACTERS[character] ?? "")].map((segment) => SEGMENTS[segment]).join("");
}

/**
 * Returns the display's picture, and the function that lights it.
 * @param {string} colour
 */
export function ledDisplay(colour) {
  const places = Array.from({ length: POSITIONS }, (_, index) => `translate(${PITCH * (index + 0.5)})`);
  // A wide faint stroke is the glow, and a fine pale one the bright middle of the segment.
  const layers = [
    { stroke: colour, "stroke-width": 13, opacity: 0.1 },
    { stroke: colour, "stroke-width": 8, opacity: 0.2 },
    { stroke: colour, "stroke-width": 4 },
    { stroke: "#ff9d8c", "stroke-width": 1.1, opacity: 0.8 },
  ];
  const digits = places.map((transform) => layers.map((layer) => svg("path", { ...layer, transform })));
  const unlit = places.map((transform) =>
    svg("path", { d: outline("8"), transform, stroke: colour, "stroke-width": 3, opacity: 0.055 }),
  );
  const picture = svg(
    "svg",
    { viewBox: `0 -32 ${PITCH * POSITIONS} 64`, "aria-hidden": "true", fill: "none", "stroke-linecap": "round" },
    ...unlit,
    svg("g", { class: "lit" }, ...digits.flat()),
  );
  let shown = "";
  /** @param {string} text */
  function light(text) {
    digits.forEach((paths, position) => {
      if (text[position] === shown[position]) return;
      for (const path of paths) path.setAttribute("d", outline(text[position] ?? " "));
    });
    shown = text;
  }
  return { picture, light };
}
