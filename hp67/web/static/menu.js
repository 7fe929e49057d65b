// The menu changes the settings, and opens a few small dialogs.

import { setClicking } from "./click_sound.js";
import { call, watch } from "./connection.js";
import { byId, field, onClick, onSubmit } from "./dom.js";
import { reopenPane } from "./panes.js";

export function openHelp() {
  field("help-dialog", HTMLDialogElement).showModal();
}

export function openKeysDialog() {
  byId("keys-error").textContent = field("key-text", HTMLInputElement).value = "";
  field("keys-dialog", HTMLDialogElement).showModal();
}

export function toggleSpeed() {
  byId("real-speed").click();
}

export function startMenu() {
  const menu = field("menu", HTMLDetailsElement);
  const sound = field("sound", HTMLInputElement);
  const realSpeed = field("real-speed", HTMLInputElement);
  addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement || (target instanceof Node && !menu.contains(target))) menu.open = false;
  });
  addEventListener("keydown", ({ key }) => {
    if (key === "Escape") menu.open = false;
  });
  sound.addEventListener("change", () => {
    setClicking(sound.checked);
    void call("set_sound", { on: sound.checked });
  });
  realSpeed.addEventListener("change", () => call("set_real_speed", { on: realSpeed.checked }));
  watch("settings", (settings) => {
    sound.checked = settings.sound;
    realSpeed.checked = settings.realSpeed;
    byId("slow").hidden = !settings.realSpeed;
    setClicking(settings.sound);
    reopenPane(settings.pane);
  });

  onClick("show-help", openHelp);
  onClick("type-keys", openKeysDialog);
  onClick("download-tape", () => call("download_tape"));
  onClick("show-licences", () => field("licences-dialog", HTMLDialogElement).showModal());
  onSubmit("keys-form", async () => {
    const dialog = field("keys-dialog", HTMLDialogElement);
    // It closes at once, so that keys typed straight afterwards reach the calculator.
    dialog.close();
    await call("type_keys", { text: field("key-text", HTMLInputElement).value }, (text) => {
      byId("keys-error").textContent = text;
      dialog.showModal();
    });
  });
  for (const closer of document.querySelectorAll("[data-close]")) {
    closer.addEventListener("click", () => closer.closest("dialog")?.close());
  }
}
