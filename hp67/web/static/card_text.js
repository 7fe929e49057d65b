// Writes out what a card says about itself: its captions and its instructions.

import { html } from "./dom.js";

/**
 * @param {Record<string, string>} captions
 * @param {string[]} instructions Paragraphs. One with several lines is laid out as its author wrote it.
 */
export function cardText(captions, instructions) {
  const rows = [..."ABCDEabcde"]
    .filter((key) => captions[key])
    .flatMap((key) => [html("dt", {}, html("kbd", {}, key < "a" ? key : `f ${key}`)), html("dd", {}, captions[key])]);
  return [
    ...(rows.length ? [html("dl", { class: "captions" }, ...rows)] : []),
    ...instructions.map((text) => html("p", { class: text.includes("\n") ? "laid-out" : undefined }, text)),
  ];
}
