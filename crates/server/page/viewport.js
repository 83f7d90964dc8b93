// Which part of the map is in view. Marks, names and lines keep their size at any zoom.

const MIN_ZOOM = 0.5;
const MAX_ZOOM = 200;
/** From this zoom on, names that had no room are shown too. */
const CLOSE_UP = 2.5;
/** A map with more sites than this takes longer than a frame to redraw. */
const MANY_SITES = 60;
const WHEEL_REST_MS = 150;

export class Viewport {
  #zoom = 1;
  #x = 0;
  #y = 0;
  #container;
  /** @type {{factor: number, around: {clientX: number, clientY: number}, timer?: number} | null} */
  #stretch = null;

  /** @param {HTMLElement} container Holds the map's picture. */
  constructor(container) {
    this.#container = container;
  }

  /**
   * A point of the screen, in the units of the picture or of its zoomed part.
   * @param {{clientX: number, clientY: number}} pointer
   * @param {"svg" | ".world"} within
   */
  #locate({ clientX, clientY }, within) {
    const part = this.#container.querySelector(within);
    const matrix = part instanceof SVGGraphicsElement ? part.getScreenCTM() : null;
    return new DOMPoint(clientX, clientY).matrixTransform(matrix?.inverse());
  }

  /**
   * @param {{clientX: number, clientY: number}} pointer
   * @returns {[number, number]}
   */
  onMap(pointer) {
    const { x, y } = this.#locate(pointer, ".world");
    return [x, y];
  }

  centre() {
    const { left, top, width, height } = this.#container.getBoundingClientRect();
    return { clientX: left + width / 2, clientY: top + height / 2 };
  }

  /**
   * @param {number} factor
   * @param {{clientX: number, clientY: number}} [around] The point that stays in place.
   */
  zoomBy(factor, around = this.centre()) {
    const { x, y } = this.#locate(around, "svg");
    const zoom = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, this.#zoom * factor));
    this.#x = x - ((x - this.#x) * zoom) / this.#zoom;
    this.#y = y - ((y - this.#y) * zoom) / this.#zoom;
    this.#zoom = zoom;
    this.apply();
  }

  /**
   * A large map is only stretched as a picture while the wheel turns, and is redrawn once it rests.
   * @param {number} factor
   * @param {{clientX: number, clientY: number}} around
   */
  zoomByWheel(factor, around) {
    const picture = this.#container.querySelector(".picture");
    if (!(picture instanceof HTMLElement) || picture.querySelectorAll(".site").length <= MANY_SITES) return this.zoomBy(factor, around);
    if (!this.#stretch) {
      const { left, top } = picture.getBoundingClientRect();
      picture.style.transformOrigin = `${around.clientX - left}px ${around.clientY - top}px`;
      picture.style.willChange = "transform";
    }
    const stretch = (this.#stretch ??= { factor: 1, around });
    stretch.factor = Math.min(MAX_ZOOM / this.#zoom, Math.max(MIN_ZOOM / this.#zoom, stretch.factor * factor));
    picture.style.transform = `scale(${stretch.factor})`;
    clearTimeout(stretch.timer);
    stretch.timer = setTimeout(() => {
      this.#stretch = null;
      picture.removeAttribute("style");
      this.zoomBy(stretch.factor, stretch.around);
    }, WHEEL_REST_MS);
  }

  /**
   * @param {number} right In pixels of the screen, like `down`.
   * @param {number} down
   */
  panBy(right, down) {
    const from = this.#locate({ clientX: 0, clientY: 0 }, "svg");
    const to = this.#locate({ clientX: right, clientY: down }, "svg");
    this.#x += to.x - from.x;
    this.#y += to.y - from.y;
    this.#move();
  }

  fit() {
    this.#zoom = 1;
    this.#x = 0;
    this.#y = 0;
    this.apply();
  }

  #move() {
    this.#container.querySelector(".world")?.setAttribute("transform", `translate(${this.#x} ${this.#y}) scale(${this.#zoom})`);
  }

  apply() {
    this.#move();
    this.#container.style.setProperty("--glyph-scale", String(1 / this.#zoom));
    this.#container.classList.toggle("close-up", this.#zoom >= CLOSE_UP);
    const label = this.#container.querySelector("[data-length]");
    if (label) {
      const length = Number(label.getAttribute("data-length")) / this.#zoom;
      label.textContent = length.toLocaleString("en", { maximumSignificantDigits: 3 }) + label.getAttribute("data-unit");
    }
  }
}
