// Draws the HP-67's case, and says where its parts sit in it.

import { svg } from "./dom.js";
import { lettering } from "./lettering.js";
import { slab } from "./shapes.js";

// The sides bow out a little, and the nose narrows.
const SHELL = "M6.5 0H74.5Q79.2 0 79.5 4.6Q82.4 70 79.2 147Q79 152 74 152H7Q2 152 1.8 147Q-1.4 70 1.5 4.6Q1.8 0 6.5 0Z";
const PLATE =
  "M6.8 3H74.2Q76.5 3 76.6 5.3Q78.9 70 76.4 144Q76.3 146 74.3 146H6.7Q4.7 146 4.6 144Q2.1 70 4.4 5.3Q4.5 3 6.8 3Z";
const RED_PANEL = "M6.8 3H74.2Q76.5 3 76.6 5.3L77.05 19.4H3.95L4.4 5.3Q4.5 3 6.8 3Z";
const SILVER = "#d9d8cc";

/**
 * @param {import("./types.js").Model} model
 * @returns {import("./types.js").Layout}
 */
export function case67({ colours, pads }) {
  const art = [
    svg("path", { d: SHELL, fill: colours.shell }),
    svg("path", { d: SHELL, fill: "url(#sides)" }),
    svg("path", { d: SHELL, fill: "url(#ends)" }),
    svg("path", { d: PLATE, fill: colours.plate, stroke: "#0006", "stroke-width": 1.3 }),
    svg("path", { d: PLATE, fill: "url(#plate-light)" }),
    svg("path", { d: RED_PANEL, fill: "#43100f" }),
    slab([7.5, 5.6, 66, 11], 1, colours.glass),
    svg("path", { d: RED_PANEL, fill: "url(#glass)" }),
    svg("path", { d: "M4 19.5H77", stroke: "#000", "stroke-width": 0.35 }),
    svg("path", { d: "M4 19.85H77", stroke: "#fff3", "stroke-width": 0.2 }),
    svg("path", { d: PLATE, fill: "none", stroke: SILVER, "stroke-width": 0.42 }),
    // The slots where a card goes in and comes out.
    slab([79.75, 20, 0.5, 13], 0.25, "#000a"),
    slab([0.75, 20, 0.5, 13], 0.25, "#000a"),
    slab([9.6, 147.2, 61.8, 3.4], 0.5, "#1b1c19", { stroke: SILVER, "stroke-width": 0.16 }),
    lettering([["hp67", SILVER]], { x: 11.4, y: 149.65, size: 2.5, anchor: "start" }),
    svg("path", { d: "M19.5 148.9H64", stroke: SILVER, "stroke-width": 0.12, opacity: 0.6 }),
    lettering([["67", SILVER]], { x: 69.6, y: 149.85, size: 2.7, anchor: "end" }),
  ];
  return {
    view: [0, 0, 81, 152],
    art,
    display: [9, 5.6, 63, 11],
    switches: {
      power: { track: [14.6, 23.1, 11, 3.4], size: 2.3, reach: 9 },
      mode: { track: [54.4, 23.1, 11, 3.4], size: 2.3, reach: 9, words: ["W/PRGM", "RUN"] },
    },
    window: [6, 29, 69, 11.2],
    pads: pads.map(({ keys }) => ({ keys, labelSize: 3.15, legendSize: 2.45, below: 5.6 })),
  };
}
