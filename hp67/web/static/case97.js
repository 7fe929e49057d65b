// Draws the HP-97's case, and says where its parts sit. On a narrow screen its two pads stand one above the other.

import { svg } from "./dom.js";
import { lettering } from "./lettering.js";
import { grown, slab } from "./shapes.js";

/** @typedef {import("./types.js").Box} Box */
/** @typedef {import("./types.js").Model} Model */
/** @typedef {import("./types.js").Layout} Layout */
/** @typedef {import("./types.js").Key} Key */

const DARK = "#23231f";
const NAME_INK = "#e4dfcc";

/**
 * @param {Box} shell
 * @param {Box} plate
 * @param {Model["colours"]} colours
 */
function body(shell, plate, colours) {
  return [
    ...[colours.shell, "url(#sides)", "url(#ends)"].map((fill) => slab(shell, 6, fill)),
    slab(grown(plate, 0.5), 2.8, "#0005"),
    slab(plate, 2.4, colours.plate),
    slab(plate, 2.4, "url(#plate-light)"),
  ];
}

/**
 * Returns the dark red band that the digits shine through.
 * @param {Box} band
 * @param {Box} glass
 * @param {string} colour
 */
function displayBand(band, glass, colour) {
  return [
    slab(grown(band, 0.6), 2.6, DARK),
    slab(band, 2, "#43100f"),
    slab(glass, 1.2, colour),
    slab(band, 2, "url(#glass)"),
  ];
}

/**
 * Returns the printer's well, with the roller and the bar that the paper is torn off on.
 * @param {Box} well
 * @param {Box} paper
 */
function printer(well, [x, y, width, height]) {
  const bottom = y + height;
  return [
    slab(grown(well, 0.6), 2.6, "#0005"),
    slab(well, 2, DARK),
    slab(well, 2, "url(#hollow)"),
    slab([x - 3, bottom - 7, width + 6, 7], 1, "#4b4b47"),
    slab([x - 3, bottom - 7, width + 6, 7], 1, "url(#roller)"),
    slab([x - 0.25, y + 1.6, width + 0.9, height - 1.6], 0.4, "#0003"),
    slab([x - 3.5, bottom, width + 7, 3], 0.6, "#9a9a92"),
    slab([x - 3.5, bottom, width + 7, 3], 0.6, "url(#roller)"),
  ];
}

/**
 * @param {number} x
 * @param {number} y
 */
function nameplate(x, y) {
  return [
    slab([x, y, 36, 8], 1, DARK, { stroke: NAME_INK, "stroke-width": 0.25 }),
    lettering([["hp67", NAME_INK]], { x: x + 3, y: y + 5.3, size: 4.4, anchor: "start" }),
    svg("path", { d: `M${x + 16} ${y + 4}h8.5`, stroke: NAME_INK, "stroke-width": 0.2, opacity: 0.6 }),
    lettering([["97", NAME_INK]], { x: x + 33, y: y + 5.8, size: 5, anchor: "end" }),
  ];
}

/**
 * Returns the gold rule that joins "PRINT:" to the legends of the top row.
 * @param {Key[]} keys
 * @param {number} size
 * @param {string} ink
 */
function printRule(keys, size, ink) {
  const row = keys.slice(0, 4).map(({ box }) => box);
  const baseline = row[0][1] + row[0][3] + size * 1.22;
  const centres = row.map(([x, , width]) => x + width / 2);
  const clear = size * 2.1;
  const dashes = centres
    .slice(1)
    .map((centre, n) => `M${centres[n] + clear} ${baseline - size * 0.36}H${centre - clear}`);
  return [
    lettering([["PRINT:", ink]], { x: centres[0] - clear, y: baseline, size, anchor: "end", room: size * 2.7 }),
    svg("path", { d: dashes.join(""), stroke: ink, "stroke-width": 0.3 }),
  ];
}

/**
 * @param {Model} model
 * @returns {Layout}
 */
export function case97({ colours, pads: [left, right] }) {
  /** @type {Box} */
  const paper = [150, -40, 58, 58];
  const louvres = Array.from({ length: 4 }, (_, n) => -14 + 3 * n);
  const art = [
    ...body([-4, -21, 237, 165], [1.5, 27, 226, 111], colours),
    ...louvres.flatMap((y) => [slab([50, y, 86, 1], 0.5, "#0005"), slab([50, y + 1, 86, 0.35], 0.2, "#fff6")]),
    ...nameplate(2, -13.2),
    ...displayBand([2, 2, 134, 22], [34, 6, 98, 14], colours.glass),
    slab([7, 10.6, 18, 3.2], 0.8, "#000", { stroke: "#ffffff30", "stroke-width": 0.3 }),
    ...printer([141, -15, 86, 39], paper),
    ...printRule(right.keys, 3.1, colours.f),
  ];
  return {
    view: [-4, -40, 237, 184],
    art,
    display: [36.5, 6, 93, 14],
    switches: {
      printer: { track: [66, 36.2, 17, 3.8], size: 2.9, reach: 8 },
      power: { track: [18, 44.4, 12, 3.8], size: 2.9, reach: 8 },
      mode: { track: [68.5, 44.4, 12, 3.8], size: 2.9, reach: 8 },
    },
    window: [4, 52, 74.9, 11.6],
    pads: [
      { keys: left.keys, labelSize: 3.6, legendSize: 2.9, below: 5.8 },
      { keys: right.keys, labelSize: 4.9, legendSize: 3.1, below: 5 },
    ],
    paper,
    paperAdvance: [214.5, 6, 9.5, 13],
  };
}

/**
 * Returns keys that are stretched about the first of them, which is moved to x and y.
 * @param {Key[]} keys
 * @param {number} x
 * @param {number} y
 * @param {number} wider
 * @param {number} higher
 * @param {number} trim This much is taken off each key's height, to leave room for the legends.
 * @returns {Key[]}
 */
function moved(keys, x, y, wider, higher, trim) {
  const [left, top] = keys[0].box;
  return keys.map((key) => {
    const [keyX, keyY, width, height] = key.box;
    return {
      ...key,
      box: [x + (keyX - left) * wider, y + (keyY - top) * higher, width * wider, height * higher - trim],
    };
  });
}

/**
 * @param {Model} model
 * @returns {Layout}
 */
export function narrowCase97({ colours, pads: [left, right] }) {
  /** @type {Box} */
  const paper = [46, 0, 58, 23];
  const digits = moved(right.keys, 12.5, 147.5, 0.95, 0.88, 1.2);
  const art = [
    ...body([0, 3, 126, 241], [3, 47, 120, 193.5], colours),
    ...nameplate(3.6, 12.5),
    ...printer([41.5, 7, 81, 19.6], paper),
    ...displayBand([3.6, 29, 118.8, 15.5], [6, 30.5, 114, 12.5], colours.glass),
    ...printRule(digits, 3.2, colours.f),
  ];
  return {
    view: [0, 0, 126, 244],
    art,
    display: [8, 29.5, 110, 14.5],
    switches: {
      power: { track: [13.5, 52.6, 11, 4], size: 3, reach: 12 },
      printer: { track: [48.5, 52.6, 17, 4], size: 3, reach: 12 },
      mode: { track: [98.5, 52.6, 11, 4], size: 3, reach: 12 },
    },
    window: [5.5, 59.6, 96.4, 13.6],
    pads: [
      { keys: moved(left.keys, 8.2, 75, 1.27, 1.02, 0), labelSize: 4.3, legendSize: 3.3, below: 5.8 },
      { keys: digits, labelSize: 4.5, legendSize: 3.2, below: 5.6 },
    ],
    paper,
    paperAdvance: [110, 9.5, 10.5, 14],
  };
}
