// Ties the page together. The server holds the session; this keeps only what is in view.

import { act, download, get, uploadFiles, uploadFloorPlan } from "./api.js";
import { listenToControls, showControls } from "./controls.js";
import { Curve } from "./curve.js";
import { attempt, byId, say } from "./dom.js";
import { FloorPlanDialog } from "./floor-plan.js";
import { PlantMap } from "./map.js";
import { showReading } from "./reading.js";
import { showProgress, showResult, showWarnings } from "./result.js";
import { SitePanel } from "./site.js";
import { listenForFiles, showExamples } from "./start.js";

/** @import { Change, Progress, Reading, State } from "./types" */

const VIEWS = ["start", "reading", "plan"];
const PROGRESS_EVERY_MS = 150;

/** @type {State} */
let state = { examples: [], plant: null, floor_plan: null, set_aside: null };
/** @type {number | null} */
let selected = null;
/** Counts the solves, so that the answer to one that was cancelled is dropped. */
let solves = 0;
/** Changes reach the server in the order in which they were made. */
let changesSent = Promise.resolve();

const map = new PlantMap({ select, change });
const sitePanel = new SitePanel(change, () => select(null));
const curve = new Curve(change);
const floorPlanDialog = new FloorPlanDialog(
  (corners) => perform("place_floor_plan", { corners }),
  () => perform("remove_floor_plan"),
);

/** @param {string} view */
function showView(view) {
  for (const name of VIEWS) {
    byId(name).hidden = name !== view;
    byId(`show-${name}`).setAttribute("aria-current", String(name === view));
  }
}

/** @param {State} latest */
function show(latest) {
  state = latest;
  const { plant } = state;
  byId("plant-name").textContent = plant?.name ?? "";
  document.title = plant ? `${plant.name} · conloc` : "conloc";
  byId("show-plan").hidden = !plant;
  byId("keep").hidden = !plant;
  byId("go-back").hidden = state.set_aside === null;
  byId("go-back").textContent = `Back to ${state.set_aside}`;
  if (!plant) return;
  map.draw(plant);
  map.highlight(selected);
  sitePanel.show(plant, selected);
  showResult(plant, select);
  showWarnings(plant, (warning) => void attempt(async () => begin(await act("heed", { warning }))));
  showControls(plant);
}

/** @param {number | null} site */
function select(site) {
  selected = site;
  map.highlight(site);
  if (state.plant) sitePanel.show(state.plant, site);
  if (site !== null) sitePanel.focus();
}

/**
 * @param {string} action One that the server answers with its state.
 * @param {object} [details]
 */
function perform(action, details) {
  void attempt(async () => show(await act(action, details)));
}

/** The server takes a first look, and then goes on for as long as that may help. */
async function solve() {
  const mine = ++solves;
  let isWaiting = true;
  const watch = setInterval(() => {
    void attempt(async () => {
      /** @type {Progress | null} */
      const progress = await get("progress");
      if (progress && isWaiting && mine === solves) showProgress(progress, state.plant?.result?.cost ?? null);
    });
  }, PROGRESS_EVERY_MS);
  document.body.classList.add("solving");
  try {
    // Two rounds are all there is, unless another tab has changed the plant meanwhile.
    for (let round = 0; round < 3; round += 1) {
      /** @type {State} */
      const latest = await act("solve");
      if (mine !== solves) return;
      document.body.classList.remove("solving");
      show(latest);
      if (latest.plant?.is_final && latest.plant.result) return;
    }
  } catch (error) {
    if (mine === solves) show(await get("state"));
    if (mine === solves) byId("status").textContent = "not solved";
    throw error;
  } finally {
    isWaiting = false;
    clearInterval(watch);
    if (mine === solves) document.body.classList.remove("solving");
  }
}

/** @param {Change} edit */
function change(edit) {
  say("");
  if (edit.kind !== "load") curve.clear();
  if (edit.kind === "add") selected = state.plant?.sites.length ?? null;
  // The solve that is running ends with this change, and its answer is out of date.
  solves += 1;
  changesSent = changesSent.then(async () => {
    await attempt(() => act("change", { change: edit }));
    void attempt(solve);
  });
}

/** @param {State} latest The state after a plant was read, or failed to be. */
async function begin(latest) {
  say("");
  solves += 1;
  selected = null;
  curve.clear();
  show(latest);
  map.fit();
  if (latest.plant) {
    showView("plan");
    void attempt(solve);
  }
  /** @type {Reading | null} */
  const reading = await get("reading");
  byId("show-reading").hidden = !reading;
  if (reading) {
    const notes = reading.notes.length;
    byId("show-reading").textContent = notes > 0 ? `What was read (${notes} ${notes === 1 ? "note" : "notes"})` : "What was read";
    showReading(reading, latest.plant?.description ?? "", (choice) => void attempt(async () => begin(await act("answer", { choice }))));
  }
  if (!latest.plant) showView(reading ? "reading" : "start");
}

function scaleFloorPlan() {
  if (state.plant && state.floor_plan) floorPlanDialog.open(state.floor_plan, state.plant.landmarks, state.plant.is_on_the_globe);
}

async function downloadPlant() {
  const name = `${state.plant?.name} edited`;
  try {
    await download("plant.xlsx", `${name}.xlsx`);
  } catch {
    await download("plant.json", `${name}.json`);
    say("A workbook cannot state this plant exactly, so it was saved as JSON, which conloc opens too.");
  }
}

listenForFiles((tables, picture) => {
  void attempt(async () => {
    if (tables.length > 0) await begin(await uploadFiles(tables));
    if (!picture) return;
    if (!state.plant) return say("Open a plant first, then add its floor plan.");
    show(await uploadFloorPlan(picture));
    scaleFloorPlan();
  });
});
listenToControls(change);
for (const view of VIEWS) byId(`show-${view}`).addEventListener("click", () => showView(view));
byId("pin").addEventListener("click", () => perform("pin", { is_pinned: !state.plant?.pinned }));
byId("go-back").addEventListener("click", () => void attempt(async () => begin(await act("go_back"))));
byId("stop").addEventListener("click", () => void attempt(() => act("stop")));
byId("choose-floor-plan").addEventListener("click", () => (state.floor_plan ? scaleFloorPlan() : byId("floor-plan-file").click()));
byId("download-plant").addEventListener("click", () => void attempt(downloadPlant));
byId("download-report").addEventListener("click", () => void attempt(() => download("plan.html", `${state.plant?.name} plan.html`)));
document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  say("");
  select(null);
});

void attempt(async () => {
  /** @type {State} */
  const first = await get("state");
  showExamples(first.examples, (name) => void attempt(async () => begin(await act("open_example", { name }))));
  await begin(first);
});
