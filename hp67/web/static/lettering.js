// Writes legends on the calculator. Signs that fonts lack, or draw badly, are paths of our own.

import { svg } from "./dom.js";

const SANS = '"Helvetica Neue", Helvetica, Arial, "Liberation Sans", sans-serif';
const SERIF = '"Times New Roman", Times, "Liberation Serif", serif';
// Browsers round very small type, so everything is set at this size and then scaled.
const EM = 100;
const STROKE = 11;
// This stands for the + key's own sign, which matches − × ÷. The + in a legend such as Σ+ is the font's.
export const PLUS = "＋";

/**
 * Each sign's advance and outline, for type of size EM with the baseline at 0. A path may have a second stroke.
 * @type {Record<string, [number, string, string?]>}
 */
const SIGNS = {
  "⇄": [62, "M14-76L50-58L14-40", "M48-34L12-16L48 2"],
  "↑": [62, "M33 0V-66M12-44L33-70L54-44"],
  "↓": [62, "M33-72V-6M12-28L33-2L54-28"],
  "→": [88, "M8-35H76M54-55L78-35L54-15"],
  "←": [88, "M80-35H12M34-55L10-35L34-15"],
  "√": [56, "M4-34L16-40L32 0L52-82H116"],
  "≠": [64, "M8-46H56M8-22H56M44-68L20 0"],
  "≤": [64, "M54-70L10-48L54-26M10-4H54"],
  "÷": [72, "M6-35H66M36-63v2M36-9v2"],
  "×": [72, "M12-59L60-11M60-59L12-11"],
  "−": [72, "M8-35H64"],
  // In Σ- and -x- this is a minus sign, for which a font's hyphen is too short.
  "-": [58, "M10-35H48"],
  [PLUS]: [72, "M8-35H64M36-63V-7"],
};
/** @type {[number, string, string]} */
const TWO_ARROWS = [92, "M80-18H14M30-33L12-18L30-3", "M12-54H78M62-69L80-54L62-39"];
/** @type {Record<string, string>} */
const RAISED = { ˣ: "x", "²": "2", "⁻¹": "−1" };
const PIECES = /⁻¹|x̄|./gu;

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {string} text
 * @param {string} font
 */
function measure(text, font) {
  if (!ruler) return text.length * EM * 0.6;
  ruler.font = font;
  return ruler.measureText(text).width;
}

/**
 * Returns the width of plain text in the units of its size.
 * @param {string} text
 * @param {number} size
 */
export function textWidth(text, size) {
  return (measure(text, `bold ${EM}px ${SANS}`) * size) / EM;
}

/**
 * Draws one letter or sign with its left edge at x, and returns it with its advance.
 * @param {string} piece
 * @param {number} x
 * @param {string} ink
 * @param {string | undefined} secondInk Makes ⇄ a pair of arrows, of which the upper has this ink.
 * @returns {[SVGElement[], number]}
 */
function drawPiece(piece, x, ink, secondInk) {
  /** @type {(d: string, stroke: string) => SVGElement} */
  const line = (d, stroke) =>
    svg("path", { d, stroke, fill: "none", "stroke-width": STROKE, class: "sign", transform: `translate(${x})` });
  const sign = piece === "⇄" && secondInk ? TWO_ARROWS : SIGNS[piece];
  if (sign) {
    const [advance, first, second] = sign;
    return [[line(first, ink), ...(second ? [line(second, secondInk ?? ink)] : [])], advance];
  }
  const text = RAISED[piece] ?? (piece === "x̄" ? "x" : piece);
  const italic = /^[xyπ]$/.test(text);
  const size = EM * (piece in RAISED ? 0.72 : 1) * (italic ? 1.22 : 1);
  const font = italic ? `italic bold ${size}px ${SERIF}` : `bold ${size}px ${SANS}`;
  const letter = svg("text", { x: x + (italic ? 3 : 0), y: piece in RAISED ? -32 : 0, fill: ink }, text);
  letter.style.font = font;
  const bar = piece === "x̄" ? [line("M12-80H64", ink)] : [];
  return [[letter, ...bar], measure(text, font) + (italic ? 5 : 0)];
}

/**
 * @typedef {object} Setting
 * @property {number} x
 * @property {number} y The baseline.
 * @property {number} size
 * @property {"start" | "middle" | "end"} [anchor]
 * @property {number} [room] Wider lettering is condensed to this width.
 * @property {string} [secondInk]
 */

/**
 * Returns one line of lettering.
 * @param {[string, string][]} runs Pieces of text, each with its ink.
 * @param {Setting} setting
 */
export function lettering(runs, { x, y, size, anchor = "middle", room = Infinity, secondInk }) {
  const group = svg("g");
  let advance = 0;
  for (const [text, ink] of runs) {
    for (const piece of text.match(PIECES) ?? []) {
      const [drawn, width] = drawPiece(piece, advance, ink, secondInk);
      if (piece !== " ") group.append(...drawn);
      advance += width;
    }
  }
  const width = Math.min((advance * size) / EM, room);
  const left = x - width * { start: 0, middle: 0.5, end: 1 }[anchor];
  group.setAttribute("transform", `translate(${left} ${y}) scale(${width / (advance || 1)} ${size / EM})`);
  return group;
}

/**
 * Returns a user's own words as one piece of text, condensed a little and then cut short if they have no room.
 * @param {string} text
 * @param {string} ink
 * @param {Setting & {room: number}} setting
 */
export function caption(text, ink, { x, y, size, anchor = "middle", room }) {
  const narrowest = 0.68;
  const letters = [...text].slice(0, 120);
  let shown = letters.join("");
  while (letters.length > 1 && textWidth(shown, size) * narrowest > room) {
    letters.pop();
    shown = `${letters.join("").trimEnd()}…`;
  }
  const squeeze = Math.min(1, room / (textWidth(shown, size) || 1));
  const transform = `translate(${x} ${y}) scale(${(squeeze * size) / EM} ${size / EM})`;
  const made = svg("text", { fill: ink, "text-anchor": anchor, transform }, shown);
  made.style.font = `bold ${EM}px ${SANS}`;
  return made;
}
