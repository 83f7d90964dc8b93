// Cost against the number of sites, the budget, the largest use or the longest trip. A point can be loaded.

import { act } from "./api.js";
import { attempt, byId, closest, parseSvg } from "./dom.js";

export class Curve {
  /** Counts the requests, so that only the last one is shown. */
  #requests = 0;

  /** @param {(change: import("./types").Change) => void} change */
  constructor(change) {
    byId("curves").addEventListener("click", (event) => {
      const over = closest(event, "data-over")?.getAttribute("data-over");
      if (over) void attempt(() => this.#draw(over));
    });
    const load = (/** @type {Event} */ event) => {
      const point = closest(event, "data-point");
      if (point) change({ kind: "load", point: Number(point.getAttribute("data-point")) });
    };
    byId("curve").addEventListener("click", load);
    byId("curve").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      load(event);
    });
  }

  /** @param {string} [over] The curve that is about to be drawn. */
  clear(over) {
    this.#requests += 1;
    byId("curve").replaceChildren();
    byId("curve-note").textContent = over ? "Solving each point…" : "";
    for (const choice of byId("curves").children) {
      choice.setAttribute("aria-pressed", String(choice.getAttribute("data-over") === over));
    }
  }

  /** @param {string} over */
  async #draw(over) {
    this.clear(over);
    const request = this.#requests;
    /** @type {{chart: string} | null} */
    let curve = null;
    try {
      curve = await act("curve", { over });
    } finally {
      if (request === this.#requests && !curve) this.clear();
    }
    if (request !== this.#requests || !curve) return;
    byId("curve").replaceChildren(parseSvg(curve.chart));
    byId("curve-note").textContent = "Click a point to load its plan.";
    byId("curve-note").scrollIntoView({ block: "nearest" });
  }
}
