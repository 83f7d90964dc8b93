// The plan in numbers: its cost and proof, its sites, and how it differs from the pinned plan.

import { button, byId, element, replaceKeepingFocus } from "./dom.js";
import { capacityFormatFor, difference, formatFor, percentUsed, quantity } from "./format.js";

/** @import { Plant, Progress, Result, Site } from "./types" */

const STATUS_WORDS = { optimal: "proved", feasible: "not proved", infeasible: "impossible", unknown: "no plan yet" };
const MAX_NAMED = 6;

/**
 * @param {string} text
 * @param {string} [status]
 */
function showStatus(text, status = "") {
  byId("status").textContent = text;
  byId("status").className = `badge ${status}`;
}

/**
 * @param {Progress} progress
 * @param {number | null} drawnCost Of the plan on the map.
 */
export function showProgress({ cost, bound, seconds }, drawnCost) {
  byId("stop").hidden = false;
  showStatus("solving");
  if (cost !== null) byId("cost").textContent = quantity(cost);
  if (drawnCost !== null && cost !== null && quantity(cost) !== quantity(drawnCost)) {
    byId("parts").textContent = `The map still shows the plan of ${quantity(drawnCost)}.`;
  }
  const gap = cost ? `, so at most ${(100 * (1 - bound / cost)).toPrecision(2)}% more can be saved` : "";
  byId("conclusions").textContent = `After ${seconds.toFixed(1)} s: no plan costs less than ${quantity(bound)}${gap}.`;
}

/** @param {Result} result */
function partsOf(result) {
  const parts = result.parts ?? {};
  const shown = ["building", "moving", "handling", "waiting", "unserved"].filter((name, index) => index < 2 || parts[name]);
  const format = formatFor([result.cost ?? 0, ...Object.values(parts)]);
  return result.parts ? shown.map((name) => `${name} ${format(parts[name] ?? 0)}`).join(" + ") : "";
}

/**
 * @param {Site[]} sites
 * @param {Site[]} before
 */
function changedSites(sites, before) {
  const earlier = new Map(before.map((site) => [site.name, site]));
  const builtBefore = (/** @type {Site} */ site) => earlier.get(site.name)?.built;
  const builtNow = new Set(sites.filter((site) => site.built).map((site) => site.name));
  /** @type {[string, Site[]][]} */
  const kinds = [
    ["Opened", sites.filter((site) => site.built && !builtBefore(site))],
    ["Closed", before.filter((site) => site.built && !builtNow.has(site.name))],
    ["Resized", sites.filter((site) => site.built && builtBefore(site) && builtBefore(site)?.capacity !== site.built.capacity)],
    ["Moved", sites.filter((site) => site.built && builtBefore(site) && String(earlier.get(site.name)?.position) !== String(site.position))],
  ];
  return kinds
    .filter(([, changed]) => changed.length > 0)
    .map(([kind, changed]) => {
      const more = changed.length > MAX_NAMED ? ` and ${changed.length - MAX_NAMED} more` : "";
      return `${kind}: ${changed.slice(0, MAX_NAMED).map((site) => site.name).join(", ")}${more}.`;
    });
}

/** @param {Plant} plant */
function showDifference({ result, pinned, sites }) {
  byId("pin").setAttribute("aria-pressed", String(pinned !== null));
  byId("pin").textContent = pinned ? "Unpin" : "Pin";
  byId("pin", HTMLButtonElement).disabled = !pinned && !result?.parts;
  byId("difference").hidden = pinned === null;
  if (!pinned) return;
  const pinnedCost = pinned.result.cost ?? 0;
  if (!result?.parts || result.cost === null) return byId("difference").replaceChildren(`The pinned plan costs ${quantity(pinnedCost)}.`);
  const total = difference(result.cost, pinnedCost);
  const parts = Object.entries(result.parts)
    .map(([name, value]) => ({ name, ...difference(value, pinned.result.parts?.[name] ?? 0) }))
    .filter(({ className }) => className)
    .map(({ name, text }) => `${name} ${text}`);
  byId("difference").replaceChildren(
    element("p", "", `Against the pinned ${quantity(pinnedCost)}: `, element("strong", total.className, total.text)),
    element("p", "aside", [parts.length > 0 ? `Of that, ${parts.join(", ")}.` : "", ...changedSites(sites, pinned.sites)].join(" ")),
  );
}

/**
 * @param {Plant} plant
 * @param {(site: number) => void} select
 */
function showSites({ sites, site_noun }, select) {
  const rows = sites.flatMap(({ name, built }, index) => (built ? [{ name, built, index }] : []));
  const capacity = capacityFormatFor(rows.map(({ built }) => built.capacity));
  const cost = formatFor(rows.map(({ built }) => built.cost));
  const header = element("tr", "", element("th", "", site_noun === "depot" ? "Depot" : "Site"), element("th", ""));
  header.append(...["Capacity", "Use", "Cost"].map((heading) => element("th", "number", heading)));
  const body = rows.map(({ name, built, index }) => {
    const link = button(() => select(index), name);
    link.dataset.site = String(index);
    const figures = [capacity(built.capacity), percentUsed(built), cost(built.cost)].map((text) => element("td", "number", text));
    return element("tr", "", element("td", "", link), element("td", "aside", built.action), ...figures);
  });
  const table = rows.length > 0 ? [element("thead", "", header), element("tbody", "", ...body)] : [];
  replaceKeepingFocus(byId("sites"), "data-site", ...table);
}

/**
 * @param {Plant} plant
 * @param {(warning: number) => void} heed
 */
export function showWarnings({ warnings }, heed) {
  const shown = warnings.map(({ message, flags }, index) => {
    const mend = flags.length > 0 ? [button(() => heed(index), `Use ${flags.join(" ")}`)] : [];
    return element("div", "warning", element("p", "", element("b", "", "Warning: "), message), ...mend);
  });
  // The page is redrawn for every plan, and a screen reader should hear each warning once.
  if (byId("warnings").textContent !== shown.map((warning) => warning.textContent).join("")) byId("warnings").replaceChildren(...shown);
}

/**
 * @param {Plant} plant
 * @param {(site: number) => void} select
 */
export function showResult(plant, select) {
  const { result } = plant;
  const isDone = result !== null && plant.is_final;
  byId("stop").hidden = isDone || result === null;
  byId("cost").textContent = typeof result?.cost === "number" ? quantity(result.cost) : isDone ? "No plan" : "…";
  if (isDone) showStatus(STATUS_WORDS[result.status], result.status);
  else showStatus("solving");
  byId("parts").textContent = result && partsOf(result);
  byId("conclusions").replaceChildren(...(result?.conclusions ?? []).map((line) => element("p", "", line)));
  byId("headline").textContent = result?.headline ?? `No ${plant.site_noun} is built`;
  showDifference(plant);
  showSites(plant, select);
}
