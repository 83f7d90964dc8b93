// The map under pointer and keyboard: zooming, panning, and choosing, dragging and adding sites.

import { byId, closest, element, parseSvg, replaceKeepingFocus, say } from "./dom.js";
import { Viewport } from "./viewport.js";

/** A pointer that moves less than this many pixels has clicked. */
const CLICK_SLACK = 4;
const KEY_PAN = 60;
const ZOOM_STEP = 1.5;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @typedef {object} MapActions
 * @property {(site: number | null) => void} select
 * @property {(change: import("./types").Change) => void} change
 */

export class PlantMap {
  #container = byId("map");
  #viewport = new Viewport(this.#container);
  #actions;
  #isAdding = false;
  /** The server's number for the map in view. */
  #drawing = 0;
  /** @type {string | null} */
  #whyFixed = null;
  /** @type {{start: PointerEvent, last: PointerEvent, site: Element | null, hasMoved: boolean} | null} */
  #press = null;

  /** @param {MapActions} actions */
  constructor(actions) {
    this.#actions = actions;
    const map = this.#container;
    map.addEventListener("pointerdown", (event) => this.#down(event));
    map.addEventListener("pointermove", (event) => this.#move(event));
    map.addEventListener("pointerup", (event) => this.#up(event));
    map.addEventListener("pointercancel", () => (this.#press = null));
    map.addEventListener("keydown", (event) => this.#key(event));
    map.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    byId("zoom-in").addEventListener("click", () => this.#viewport.zoomBy(ZOOM_STEP));
    byId("zoom-out").addEventListener("click", () => this.#viewport.zoomBy(1 / ZOOM_STEP));
    byId("zoom-fit").addEventListener("click", () => this.fit());
    byId("add-site").addEventListener("click", () => this.#setAdding(!this.#isAdding));
  }

  fit() {
    this.#viewport.fit();
  }

  /** @param {import("./types").Plant} plant */
  draw(plant) {
    this.#whyFixed = plant.why_fixed;
    this.#drawing = plant.drawing;
    replaceKeepingFocus(this.#container, "data-site", element("div", "picture", parseSvg(plant.map)));
    this.#viewport.apply();
  }

  /** @param {number | null} site */
  highlight(site) {
    for (const part of this.#container.querySelectorAll(".selected")) part.classList.remove("selected");
    for (const part of this.#container.querySelectorAll(`[data-site="${site}"], [data-flows-of="${site}"]`)) {
      part.classList.add("selected");
    }
    this.#container.classList.toggle("has-selection", this.#container.querySelector(".chosen.selected") !== null);
  }

  /** @param {boolean} isAdding */
  #setAdding(isAdding) {
    if (isAdding && this.#whyFixed) return say(this.#whyFixed);
    this.#isAdding = isAdding;
    this.#container.classList.toggle("adding", isAdding);
    byId("add-site").setAttribute("aria-pressed", String(isAdding));
    byId("hint").textContent = isAdding ? "Click the map, or press Enter for its middle" : "";
    if (isAdding) this.#container.focus();
  }

  /** @param {{clientX: number, clientY: number}} pointer */
  #add(pointer) {
    this.#setAdding(false);
    this.#actions.change({ kind: "add", at: this.#spot(pointer) });
  }

  /** @param {{clientX: number, clientY: number}} pointer */
  #spot(pointer) {
    return { map: { drawing: this.#drawing, pixel: this.#viewport.onMap(pointer) } };
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    this.#viewport.zoomByWheel(Math.exp(-pixels / 400), event);
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button !== 0) return;
    this.#press = { start: event, last: event, site: closest(event, "data-site"), hasMoved: false };
    this.#container.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const press = this.#press;
    if (!press) return;
    press.hasMoved ||= Math.hypot(event.clientX - press.start.clientX, event.clientY - press.start.clientY) > CLICK_SLACK;
    if (!press.hasMoved) return;
    if (press.site && !this.#whyFixed) {
      press.site.setAttribute("transform", `translate(${this.#viewport.onMap(event).join(" ")})`);
    } else {
      this.#viewport.panBy(event.clientX - press.last.clientX, event.clientY - press.last.clientY);
    }
    press.last = event;
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const press = this.#press;
    this.#press = null;
    if (!press) return;
    const site = press.site && Number(press.site.getAttribute("data-site"));
    if (!press.hasMoved) {
      if (this.#isAdding) this.#add(event);
      else this.#actions.select(site);
    } else if (site !== null && this.#whyFixed) {
      say(this.#whyFixed);
    } else if (site !== null) {
      this.#actions.change({ kind: "move", site, to: this.#spot(event) });
    }
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [site, arrow] = [closest(event, "data-site"), ARROWS[event.key]];
    if (arrow) this.#viewport.panBy(KEY_PAN * arrow[0], KEY_PAN * arrow[1]);
    else if (event.key === "+" || event.key === "=") this.#viewport.zoomBy(ZOOM_STEP);
    else if (event.key === "-") this.#viewport.zoomBy(1 / ZOOM_STEP);
    else if (event.key === "0") this.fit();
    else if (event.key === "Escape" && this.#isAdding) this.#setAdding(false);
    else if (event.key === "Enter" && this.#isAdding) this.#add(this.#viewport.centre());
    else if ((event.key === "Enter" || event.key === " ") && site) this.#actions.select(Number(site.getAttribute("data-site")));
    else return;
    event.preventDefault();
  }
}
