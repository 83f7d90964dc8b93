// The numbers that can be set, and undoing.

import { byId, say } from "./dom.js";

/** @import { Change, Plant } from "./types" */

function inputs() {
  return [...document.querySelectorAll("input[data-control]")].filter((input) => input instanceof HTMLInputElement);
}

/** @param {(change: Change) => void} change */
export function listenToControls(change) {
  for (const input of inputs()) {
    input.addEventListener("input", () => input.toggleAttribute("data-typing", true));
    input.addEventListener("change", () => {
      input.removeAttribute("data-typing");
      if (input.validity.badInput) return say("That is not a number.");
      change({ kind: "set", control: input.dataset.control ?? "", value: input.value === "" ? null : input.valueAsNumber });
    });
  }
  for (const kind of /** @type {const} */ (["undo", "redo", "reset"])) {
    byId(kind).addEventListener("click", () => change({ kind }));
  }
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLElement && event.target.hasAttribute("data-typing");
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || isTyping || byId("plan").hidden || !["z", "y"].includes(key)) return;
    event.preventDefault();
    change({ kind: key === "y" || event.shiftKey ? "redo" : "undo" });
  });
}

/** @param {Plant} plant */
export function showControls(plant) {
  for (const input of inputs().filter((each) => !each.hasAttribute("data-typing"))) {
    input.value = String(plant.controls[input.dataset.control ?? ""] ?? "");
  }
  byId("undo", HTMLButtonElement).disabled = !plant.can_undo;
  byId("reset", HTMLButtonElement).disabled = !plant.can_undo;
  byId("redo", HTMLButtonElement).disabled = !plant.can_redo;
}
