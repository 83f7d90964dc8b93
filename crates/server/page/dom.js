// Building the page. Text goes in only as text, never as markup.

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`The page has no ${id}.`);
  return /** @type {T} */ (/** @type {Element} */ (found));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {() => void} onClick
 * @param {...(Node | string)} children
 */
export function button(onClick, ...children) {
  const made = element("button", "", ...children);
  made.addEventListener("click", onClick);
  return made;
}

/**
 * A picture that the server drew, with every name escaped.
 * @param {string} text
 * @returns {SVGSVGElement}
 */
export function parseSvg(text) {
  const root = document.importNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement, true);
  if (!(root instanceof SVGSVGElement)) throw new Error("The picture cannot be shown.");
  return root;
}

/**
 * The nearest element, from the event's target upwards, that has this attribute.
 * @param {Event} event
 * @param {string} attribute
 */
export function closest(event, attribute) {
  return event.target instanceof Element ? event.target.closest(`[${attribute}]`) : null;
}

/**
 * Replaces a container's content, and gives the focus back to the element that stands for the same thing.
 * @param {Element} container
 * @param {string} attribute What tells those elements apart. Its values are numbers.
 * @param {...Node} content
 */
export function replaceKeepingFocus(container, attribute, ...content) {
  const focused = container.contains(document.activeElement) ? document.activeElement?.getAttribute(attribute) : null;
  container.replaceChildren(...content);
  const twin = focused ? container.querySelector(`:is(button, [tabindex])[${attribute}="${focused}"]`) : null;
  if (twin instanceof HTMLElement || twin instanceof SVGElement) twin.focus({ preventScroll: true });
}

/** @param {string} text Empty to take the message away. */
export function say(text) {
  byId("message").textContent = text;
  byId("message").hidden = !text;
}

/**
 * Runs a task, and shows why if it fails.
 * @param {() => Promise<unknown>} task
 * @returns {Promise<void>}
 */
export async function attempt(task) {
  try {
    await task();
  } catch (error) {
    say(error instanceof Error ? error.message : String(error));
  }
}
