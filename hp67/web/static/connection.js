// Sends what the user does to Python, and hands out the views that come back.
// Only one request is ever on its way, so that keys cannot overtake each other. Later calls wait and go together.

import { downloadPacked } from "./files.js";
import { confirmed, notify, reportFailure } from "./notices.js";

/** @typedef {import("./types.js").Sections} Sections */
/** @typedef {import("./types.js").Result} Result */

// This is the limit of protocol.py.
const MOST_CALLS = 200;

/** @type {{call: object, resolve: (result: Result) => void}[]} */
const waiting = [];
/** @type {Record<string, number>} */
const seen = {};
/** @type {Record<string, ((content: any) => void)[]>} */
const watchers = {};
/** @type {import("./types.js").Carrier | undefined} */
let carrier;
/** @type {(memory: import("./types.js").Changes) => void} */
let remember = () => {};
let idleMilliseconds = Infinity;
let inFlight = false;
let unanswered = 0;
let timer = 0;

// Whatever Python has not answered, it has not saved. That matters while it starts, and after it has stopped.
addEventListener("beforeunload", (event) => unanswered > 0 && event.preventDefault());

/**
 * Calls `show` with a view whenever it changes.
 * @template {keyof Sections} K
 * @param {K} section
 * @param {(content: Sections[K]) => void} show
 */
export function watch(section, show) {
  (watchers[section] ??= []).push(show);
}

/**
 * Starts to send. Calls that were made before this have been kept, and go first.
 * @param {import("./types.js").Carrier} carry
 * @param {{remember?: typeof remember, idleMilliseconds?: number}} options With nothing to do, the page still asks for
 *   news every `idleMilliseconds`.
 */
export function connect(carry, options) {
  carrier = carry;
  remember = options.remember ?? remember;
  idleMilliseconds = options.idleMilliseconds ?? idleMilliseconds;
  void exchange();
}

/**
 * Makes one call, and returns its result as it is.
 * @param {string} op
 * @param {object} args
 * @returns {Promise<Result>}
 */
export function send(op, args = {}) {
  return new Promise((resolve) => {
    unanswered += 1;
    waiting.push({ call: { op, ...args }, resolve });
    if (carrier) document.body.dataset.state = "busy";
    void exchange();
  });
}

/**
 * Makes one call, puts any question about it to the user, and shows any error.
 * @param {string} op
 * @param {object} args
 * @param {(text: string) => void} showError
 * @returns {Promise<Result | null>} The result, or null if nothing was done.
 */
export async function call(op, args = {}, showError = (text) => notify({ kind: "error", text })) {
  let result = await send(op, args);
  if (result.question) {
    if (!(await confirmed(result.question))) return null;
    result = await send(op, { ...args, confirmed: true });
  }
  if (result.error === undefined) return result;
  showError(result.error);
  return null;
}

/**
 * Returns a function that runs `act` at once or, if that is still at work, once more when it has finished.
 * @param {() => Promise<unknown>} act
 */
export function coalesced(act) {
  let busy = false;
  let again = false;
  return async () => {
    again = true;
    if (busy) return;
    busy = true;
    while (again) {
      again = false;
      await act();
    }
    busy = false;
  };
}

async function exchange() {
  if (inFlight || !carrier) return;
  inFlight = true;
  clearTimeout(timer);
  const sent = waiting.splice(0, MOST_CALLS);
  // Time stands still behind a dialog, so that a card can be chosen or a question read within a PAUSE.
  const still = document.querySelector("dialog[open]") !== null;
  /** @type {import("./types.js").Reply} */
  let reply;
  try {
    reply = JSON.parse(await carrier(JSON.stringify({ seen, still, calls: sent.map(({ call }) => call) })));
  } catch (error) {
    // The request is not sent again, because its keys may have been pressed already.
    reportFailure(error instanceof Error ? error.message : String(error));
    return;
  }
  try {
    take(reply);
  } finally {
    sent.forEach(({ resolve }, index) => resolve(reply.results[index]));
    unanswered -= sent.length;
    inFlight = false;
    const wait = reply.due === null ? idleMilliseconds : Math.min(reply.due * 1000, idleMilliseconds);
    // A timer would slow a program down, and a tab in the background most of all.
    if (waiting.length || wait === 0) void exchange();
    else if (Number.isFinite(wait)) timer = setTimeout(exchange, wait);
  }
}

/** @param {import("./types.js").Reply} reply */
function take(reply) {
  if (reply.memory) remember(reply.memory);
  for (const [name, { version, content }] of Object.entries(reply.sections)) {
    seen[name] = version;
    for (const show of watchers[name] ?? []) show(content);
  }
  reply.notices.forEach(notify);
  reply.downloads.forEach(downloadPacked);
  document.body.dataset.state = waiting.length || reply.due !== null ? "busy" : "ready";
}
