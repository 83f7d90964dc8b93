// The chosen site: what it carries or what it would cost, and the ways to force and move it.

import { act } from "./api.js";
import { attempt, byId, closest, element } from "./dom.js";
import { capacityFormatFor, difference, formatFor, percentUsed, quantity } from "./format.js";

/** @import { Change, ForcedOpen, Plant } from "./types" */

export class SitePanel {
  /** @type {number | null} */
  #site = null;
  /** Counts what was shown, so that a late answer about an earlier site is dropped. */
  #showings = 0;
  #x = byId("site-x", HTMLInputElement);
  #y = byId("site-y", HTMLInputElement);

  /**
   * @param {(change: Change) => void} change
   * @param {() => void} close
   */
  constructor(change, close) {
    byId("close-site").addEventListener("click", close);
    byId("force").addEventListener("click", (event) => {
      const status = closest(event, "data-status")?.getAttribute("data-status");
      if (status && this.#site !== null) change({ kind: "force", site: this.#site, status });
    });
    byId("position").addEventListener("change", () => {
      const [x, y] = [this.#x.valueAsNumber, this.#y.valueAsNumber];
      if (this.#site !== null && Number.isFinite(x + y)) change({ kind: "move", site: this.#site, to: { plant: [x, y] } });
    });
  }

  focus() {
    const pressed = byId("force").querySelector('[aria-pressed="true"]');
    if (pressed instanceof HTMLElement) pressed.focus();
  }

  /**
   * @param {Plant} plant
   * @param {number | null} index
   */
  show(plant, index) {
    const site = index === null ? undefined : plant.sites[index];
    const isAnother = index !== this.#site;
    this.#site = index;
    this.#showings += 1;
    byId("site").hidden = !site;
    if (!site || index === null) return;
    byId("site-name").textContent = site.name;
    byId("force").hidden = !plant.has_listed_sites;
    for (const choice of byId("force").children) {
      choice.setAttribute("aria-pressed", String(choice.getAttribute("data-status") === site.status));
    }
    byId("position").hidden = plant.why_fixed !== null;
    byId("x-name").textContent = plant.is_on_the_globe ? "Longitude" : "x";
    byId("y-name").textContent = plant.is_on_the_globe ? "Latitude" : "y";
    for (const [axis, input] of [this.#x, this.#y].entries()) {
      if (isAnother || input !== document.activeElement) input.value = String(site.position?.[axis] ?? "");
    }

    const flows = site.built?.flows ?? [];
    const format = formatFor(flows.map(({ amount }) => amount));
    const rows = flows.map(({ way, amount }) => element("tr", "", element("td", "", way), element("td", "number", format(amount))));
    byId("site-flows").replaceChildren(element("tbody", "", ...rows));
    if (site.built) {
      const { capacity, cost, queue } = site.built;
      const waiting = queue === null ? "" : `, a queue of ${quantity(queue)}`;
      byId("site-facts").textContent = `Capacity ${capacityFormatFor([capacity])(capacity)}, ${percentUsed(site.built)} used${waiting}, cost ${quantity(cost)}.`;
    } else {
      byId("site-facts").textContent = "Not built.";
      const cost = plant.result?.cost;
      if (plant.is_final && typeof cost === "number") void attempt(() => this.#price(index, cost));
    }
  }

  /**
   * @param {number} site
   * @param {number} costNow
   */
  async #price(site, costNow) {
    const showing = this.#showings;
    byId("site-facts").textContent = "Not built. Finding what it would cost…";
    /** @type {ForcedOpen | null} */
    const forced = await act("cost_with_site", { site });
    if (showing !== this.#showings || !forced) return;
    if (forced.cost === null) return byId("site-facts").replaceChildren(`Not built. With it open: ${forced.conclusions.join(" ")}`);
    const { text, className } = difference(forced.cost, costNow);
    const lead = forced.is_proved ? "Not built. Forcing it open would cost " : "Not built. The best plan found with it open costs ";
    byId("site-facts").replaceChildren(lead, element("strong", className, text), ".");
  }
}
