// Carries requests to the server that `hp67 web` runs.

import { connect } from "./connection.js";

// Another tab may be using the same calculator, so this one asks for news now and then.
const IDLE_MILLISECONDS = 1000;
const GONE =
  "hp67 web has stopped answering. Your work until then is saved. If it is still running, reload this page. " +
  "If not, start it again, and use the page that it opens.";

export function connectToServer() {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  /** @type {import("./types.js").Carrier} */
  async function carry(body) {
    const headers = { "Content-Type": "application/json", "X-Token": token };
    const response = await fetch("/calls", { method: "POST", headers, body }).catch(() => {
      throw new Error(GONE);
    });
    if (!response.ok) throw new Error(`${await response.text()} Reload the page to go on.`);
    return response.text();
  }
  connect(carry, { idleMilliseconds: IDLE_MILLISECONDS });
}
