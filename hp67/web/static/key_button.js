// An invisible button over each key turns a mouse, a finger or an assistive tool into exactly one press.

import { click } from "./click_sound.js";
import { html } from "./dom.js";

// A key that is down for less than this shows no step, so that an ordinary press does not make the display flash.
const HOLD_MILLISECONDS = 180;
// This is long enough for the eye to see that a key went down.
const DIP_MILLISECONDS = 90;

/**
 * @typedef {object} KeyListener
 * @property {(key: number) => void} press
 * @property {(key: number) => string | undefined} preview What the display reads while this key is held, if anything.
 * @property {(text: string | undefined) => void} showPreview
 */

/**
 * Finishes the press of the key that is being held, if one is.
 * @type {(() => void) | undefined}
 */
let finishHeld;

/**
 * @param {import("./types.js").Key} key
 * @param {SVGElement} cap
 * @param {KeyListener} listener
 */
export function keyButton(key, cap, listener) {
  const button = html("button", {
    type: "button",
    class: "key",
    "data-key": key.key,
    "aria-label": key.name,
    "aria-description": key.description || undefined,
  });
  let timer = 0;
  let pressedByPointer = false;
  /** @type {(() => void) | undefined} */
  let finishThis;

  function goDown() {
    // Keys count in the order in which they went down, even if two thumbs overlap.
    finishHeld?.();
    clearTimeout(timer);
    cap.classList.add("down");
    click();
  }

  function comeUp() {
    clearTimeout(timer);
    timer = setTimeout(() => cap.classList.remove("down"), DIP_MILLISECONDS);
  }

  function tap() {
    goDown();
    listener.press(key.key);
    comeUp();
  }

  function letGo() {
    finishHeld = finishThis = undefined;
    listener.showPreview(undefined);
    comeUp();
  }

  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pressedByPointer = true;
    goDown();
    button.setPointerCapture(event.pointerId);
    const preview = listener.preview(key.key);
    // A finger may be starting to scroll. The real SST, BST and R/S show a step, and act when they are let go.
    if (event.pointerType === "mouse" && !preview) {
      listener.press(key.key);
      return;
    }
    timer = setTimeout(() => listener.showPreview(preview), HOLD_MILLISECONDS);
    finishHeld = finishThis = () => {
      letGo();
      listener.press(key.key);
    };
  });
  button.addEventListener("pointerup", () => (finishThis ?? comeUp)());
  button.addEventListener("pointercancel", () => {
    pressedByPointer = false;
    (finishThis ? letGo : comeUp)();
  });
  button.addEventListener("click", (event) => {
    if (!pressedByPointer || event.detail === 0) tap();
    pressedByPointer = false;
  });
  button.addEventListener("contextmenu", (event) => event.preventDefault());
  return { button, tap };
}
