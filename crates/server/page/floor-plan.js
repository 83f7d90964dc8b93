// Laying the user's floor plan under the map: two clicks on known places give its scale and its position.

import { byId, element, say } from "./dom.js";

/** @import { Landmark } from "./types" */
/** @typedef {{landmark: Landmark, x: number, y: number}} Click In pixels of the picture as shown, with y upwards. */

/**
 * The picture's lower left and upper right corners. It is taken to be upright and to scale.
 * @param {Click} first
 * @param {Click} second
 * @param {{width: number, height: number}} size
 * @param {boolean} isOnTheGlobe
 */
function cornersFrom(first, second, { width, height }, isOnTheGlobe) {
  // A degree east is shorter than a degree north.
  const unitEast = isOnTheGlobe ? Math.cos(((first.landmark.y + second.landmark.y) * Math.PI) / 360) : 1;
  const apart = Math.hypot(unitEast * (second.landmark.x - first.landmark.x), second.landmark.y - first.landmark.y);
  const scale = apart / Math.hypot(second.x - first.x, second.y - first.y);
  if (!(scale > 0 && Number.isFinite(scale))) return null;
  const left = (first.landmark.x + second.landmark.x - (scale / unitEast) * (first.x + second.x)) / 2;
  const bottom = (first.landmark.y + second.landmark.y - scale * (first.y + second.y)) / 2;
  return [[left, bottom], [left + (scale / unitEast) * width, bottom + scale * height]];
}

export class FloorPlanDialog {
  #dialog = byId("scaling", HTMLDialogElement);
  #choice = byId("landmark", HTMLSelectElement);
  #picture = byId("picture", HTMLImageElement);
  /** @type {Landmark[]} */
  #landmarks = [];
  /** @type {Click | null} */
  #first = null;
  #isOnTheGlobe = false;

  /**
   * @param {(corners: number[][]) => void} place
   * @param {() => void} remove
   */
  constructor(place, remove) {
    this.#picture.addEventListener("click", (event) => this.#click(event, place));
    this.#picture.addEventListener("load", () => this.#keepProportions());
    byId("cancel-scaling").addEventListener("click", () => this.#dialog.close());
    byId("replace-floor-plan").addEventListener("click", () => byId("floor-plan-file").click());
    byId("remove-floor-plan").addEventListener("click", () => {
      this.#dialog.close();
      remove();
    });
  }

  /**
   * @param {string} address
   * @param {Landmark[]} landmarks
   * @param {boolean} isOnTheGlobe
   */
  open(address, landmarks, isOnTheGlobe) {
    if (landmarks.length < 2) return say("A floor plan needs two departments with coordinates.");
    this.#landmarks = landmarks;
    this.#isOnTheGlobe = isOnTheGlobe;
    this.#picture.src = address;
    this.#choice.replaceChildren(...landmarks.map(({ name }) => element("option", "", name)));
    this.#begin();
    if (!this.#dialog.open) this.#dialog.showModal();
  }

  #keepProportions() {
    const proportion = this.#picture.naturalWidth / this.#picture.naturalHeight || 1;
    this.#picture.style.height = `min(64vh, ${84 / proportion}vw)`;
  }

  #begin() {
    this.#first = null;
    byId("first-click").hidden = true;
    byId("scaling-step").textContent = "(first of two)";
  }

  /**
   * @param {MouseEvent} event
   * @param {(corners: number[][]) => void} place
   */
  #click(event, place) {
    const box = this.#picture.getBoundingClientRect();
    const landmark = this.#landmarks[this.#choice.selectedIndex];
    if (!landmark) return;
    const click = { landmark, x: event.clientX - box.left, y: box.bottom - event.clientY };
    if (!this.#first) return this.#keepFirst(click, box.height);
    const corners = cornersFrom(this.#first, click, box, this.#isOnTheGlobe);
    if (corners) {
      this.#dialog.close();
      place(corners);
    } else {
      this.#begin();
      byId("scaling-step").textContent = "(two different places are needed; first of two)";
    }
  }

  /**
   * Then suggests the place furthest from it, which gives the truest scale.
   * @param {Click} click
   * @param {number} height
   */
  #keepFirst(click, height) {
    this.#first = click;
    const mark = byId("first-click");
    mark.hidden = false;
    mark.style.left = `${click.x}px`;
    mark.style.top = `${height - click.y}px`;
    const distances = this.#landmarks.map(({ x, y }) => Math.hypot(x - click.landmark.x, y - click.landmark.y));
    this.#choice.selectedIndex = distances.indexOf(Math.max(...distances));
    byId("scaling-step").textContent = "(second of two)";
  }
}
