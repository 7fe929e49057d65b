// Both cases are drawn with these few shapes and shadings. Lengths are in millimetres.

import { svg } from "./dom.js";

/** @typedef {import("./types.js").Box} Box */

/**
 * @param {Box} box
 * @param {number} radius
 * @param {string} fill
 * @param {import("./dom.js").Attributes} more
 */
export function slab([x, y, width, height], radius, fill, more = {}) {
  return svg("rect", { x, y, width, height, rx: radius, fill, ...more });
}

/**
 * Returns a box that is larger by a margin on every side.
 * @param {Box} box
 * @param {number} margin
 * @returns {Box}
 */
export function grown([x, y, width, height], margin) {
  return [x - margin, y - margin, width + 2 * margin, height + 2 * margin];
}

/**
 * @param {string} id
 * @param {"down" | "across"} direction
 * @param {[number, number][]} stops Each is a place from 0 to 1, and how much lighter (or, below 0, darker) it is.
 */
function shading(id, direction, ...stops) {
  const marks = stops.map(([offset, light]) =>
    svg("stop", { offset, "stop-color": light > 0 ? "#fff" : "#000", "stop-opacity": Math.abs(light) }),
  );
  return svg("linearGradient", { id, x2: direction === "down" ? 0 : 1, y2: direction === "down" ? 1 : 0 }, ...marks);
}

/** Returns the gradients that are laid over flat colours to give them light and shade. */
export function shadings() {
  return svg(
    "defs",
    {},
    shading("key-top", "down", [0, 0.26], [0.14, 0.1], [0.6, 0.001], [0.6, 0], [1, -0.07]),
    shading("key-front", "down", [0.66, 0.1], [0.8, 0.001], [0.8, 0], [1, -0.16]),
    shading("sides", "across", [0, -0.38], [0.025, -0.06], [0.05, 0], [0.95, 0], [0.975, -0.1], [1, -0.42]),
    shading("ends", "down", [0, 0.3], [0.012, 0.08], [0.5, 0.001], [0.5, 0], [0.955, -0.08], [1, -0.42]),
    shading("plate-light", "down", [0, 0.05], [0.4, 0.001], [0.4, 0], [1, -0.16]),
    shading("glass", "down", [0, -0.5], [0.16, 0], [0.16, 0.001], [0.2, 0.07], [0.46, 0.015], [0.47, 0], [1, -0.25]),
    shading("hollow", "down", [0, -0.6], [0.22, -0.05], [1, 0]),
    shading("roller", "down", [0, -0.4], [0.3, 0], [0.3, 0.001], [0.42, 0.2], [0.6, 0.001], [0.6, 0], [1, -0.5]),
  );
}
