// Shows messages in a corner of the page, and asks questions that want a yes or a no.

import { button, byId, field, html } from "./dom.js";

const MOST_SHOWN = 4;
const INFO_MILLISECONDS = 12_000;
// A warning or an error stays until the user goes on to something else, but at least for this long.
const READING_MILLISECONDS = 6000;

/** @param {import("./types.js").Notice} notice */
export function notify({ kind, text }) {
  const list = byId("notices");
  for (const old of [...list.children]) {
    if (old.firstChild?.textContent === text) old.remove();
  }
  const item = html(
    "div",
    { class: `notice ${kind}`, role: kind === "info" ? "status" : "alert" },
    html("p", {}, text),
  );
  item.append(button("×", () => item.remove(), { "aria-label": "Dismiss" }));
  list.append(item);
  // A warning that nobody has had time to read never makes way for another.
  for (const old of [...list.children].slice(0, -MOST_SHOWN)) {
    if (old.matches(".info, .read")) old.remove();
  }
  list.classList.toggle("long", list.scrollHeight > list.clientHeight);
  list.scrollTop = list.scrollHeight;
  if (kind === "info") setTimeout(() => item.remove(), INFO_MILLISECONDS);
  else setTimeout(() => item.classList.add("read"), READING_MILLISECONDS);
}

export function clearReadNotices() {
  for (const item of document.querySelectorAll(".notice.read")) item.remove();
}

/**
 * Shows a message that stays, because the page can do nothing more.
 * @param {string} text
 */
export function reportFailure(text) {
  byId("failure").textContent = text;
  byId("failure").hidden = false;
}

let asked = Promise.resolve(false);

/**
 * Asks one question at a time, and returns whether the answer was yes. Enter alone says no.
 * @param {string} question
 */
export function confirmed(question) {
  const dialog = field("question", HTMLDialogElement);
  /** @type {() => Promise<boolean>} */
  const ask = () =>
    new Promise((resolve) => {
      byId("question-text").textContent = question;
      dialog.returnValue = "";
      dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
      dialog.showModal();
    });
  asked = asked.then(ask);
  return asked;
}
