import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  assertSameCost,
  centreOf,
  conloc,
  costAfter,
  download,
  drag,
  drop,
  example,
  largePlant,
  pageTests,
  ROOT,
  scratch,
  shownCost,
  siteOnMap,
  solved,
  type,
} from "./support.js";

const test = pageTests();
const HALLS = example("two-halls");

test("a click forces a site open or closed, and undo takes it back", [HALLS], async (page) => {
  const first = await shownCost(page);
  await siteOnMap(page, "Welding door").click();
  const closed = await costAfter(page, () => page.click('[data-status="closed"]'));
  assertSameCost(closed, solved(HALLS, "--close", "Welding door").cost);
  await siteOnMap(page, "South door").click();
  const opened = await costAfter(page, () => page.click('[data-status="open"]'));
  assertSameCost(opened, solved(HALLS, "--close", "Welding door", "--open", "South door").cost);
  assertSameCost(await costAfter(page, () => page.click("#undo")), closed);
  assertSameCost(await costAfter(page, () => page.click("#undo")), first);
  assertSameCost(await costAfter(page, () => page.click("#redo")), closed);
});

test("a quick plan is shown as verified", [HALLS], async (page) => {
  await shownCost(page);
  assert.match(await page.$eval("body", (body) => body.textContent ?? ""), /The proof was verified/);
});

test("each number does what its flag does", [HALLS], async (page) => {
  const first = await shownCost(page);
  for (const [control, value, ...flags] of [
    ["alpha", 3, "--alpha", "3"],
    ["budget", 60000, "--budget", "60000"],
    ["max_sites", 2, "--max-sites", "2"],
    ["headroom", 40, "--max-use", "0.6"],
    ["waiting_cost", 9000, "--waiting-cost", "9000"],
    ["growth", 25, "--scale", "flows.amount=1.25"],
  ]) {
    const cost = await costAfter(page, () => type(page, control, value));
    assert.notEqual(cost, first, control);
    assertSameCost(cost, solved(HALLS, ...flags).cost);
    await costAfter(page, () => page.click("#reset"));
  }
});

test("a change that leaves no plan says why, and a senseless one is refused", [HALLS], async (page) => {
  await shownCost(page);
  await costAfter(page, () => type(page, "budget", 5));
  assert.equal(await page.textContent("#cost"), "No plan");
  assert.match(await page.textContent("#conclusions"), /budget/);
  await costAfter(page, () => type(page, "headroom", 150));
  assert.match(await page.textContent("#message"), /Headroom must be/);
  assert.equal(await page.inputValue('[data-control="headroom"]'), "15");
});

test("a pinned plan shows the difference, and an unbuilt site its price", [HALLS], async (page) => {
  await shownCost(page);
  const dearer = solved(HALLS, "--open", "South door").cost - solved(HALLS).cost;
  const assertShows = async (/** @type {string} */ place) => {
    const shown = parseFloat((await page.textContent(`${place} .dearer`)).replaceAll(",", ""));
    assert.ok(Math.abs(shown - dearer) < 250, `${shown} is not ${dearer}`);
  };
  await page.click("#pin");
  await siteOnMap(page, "South door").click();
  await assertShows("#site-facts");
  await costAfter(page, () => page.click('[data-status="open"]'));
  await assertShows("#difference");
  assert.match(await page.textContent("#difference"), /Opened: .*South door/);
  assert.equal(await page.locator('#map .site[aria-label^="South door"] .opened').count(), 1);
});

test("a click on a point of the curve loads its plan", [HALLS], async (page) => {
  await shownCost(page);
  for (const over of ["max-sites", "budget", "max-use", "max-distance"]) {
    const points = JSON.parse(conloc("sweep", HALLS, "--over", over, "--json"));
    const index = points.findIndex(({ cost }) => cost !== null);
    await page.click(`[data-over="${over}"]`);
    assertSameCost(await costAfter(page, () => page.click(`[data-point="${index}"]`)), points[index].cost);
    await costAfter(page, () => page.click("#reset"));
  }
});

const own = scratch();
cpSync(HALLS, own, { recursive: true });
const ownFiles = () => readdirSync(own).map((name) => [name, readFileSync(join(own, name), "utf8")]);

test("dragged and added sites outlast a reload, and are in the downloads", [own], async (page) => {
  const [first, filesBefore] = [await shownCost(page), ownFiles()];
  const [from, gate] = [await centreOf(siteOnMap(page, "Welding door")), await centreOf(siteOnMap(page, "Yard gate"))];
  const to = { x: from.x - 90, y: from.y + 15 };
  const moved = await costAfter(page, () => drag(page, from, to));
  assert.notEqual(moved, first);
  assert.ok(Math.abs((await centreOf(siteOnMap(page, "Welding door"))).x - to.x) < 5);

  await page.click("#add-site");
  await costAfter(page, () => page.mouse.click(gate.x + 40, gate.y - 30));
  assert.equal(await page.textContent("#site-name"), "New site 1");
  await costAfter(page, () => page.click('[data-status="open"]'));
  const edited = await costAfter(page, () => type(page, "growth", 10));

  await page.reload();
  assertSameCost(await shownCost(page), edited);
  assert.equal(await page.inputValue('[data-control="growth"]'), "10");
  const again = solved((await download(page, "#download-plant")).path);
  assertSameCost(edited, again.cost);
  assert.ok(again.sites.some(({ name }) => name === "New site 1"));
  assert.match((await download(page, "#download-report")).text(), /New site 1/);
  assert.deepEqual(ownFiles(), filesBefore);
});

test("a stray file loses no edit", [HALLS], async (page) => {
  await shownCost(page);
  const edited = await costAfter(page, () => type(page, "growth", 10));
  await drop(page, [join(ROOT, "LICENSE")]);
  await page.locator("#fault").waitFor();
  assert.equal(await costAfter(page, () => page.click("#go-back")), edited);
});

test("today's layout is not priced with a door that has been moved", [example("factory")], async (page) => {
  await shownCost(page);
  assert.match(await page.textContent("#conclusions"), /Today's layout costs/);
  const from = await centreOf(siteOnMap(page, "Yard gate"));
  await costAfter(page, () => drag(page, from, { x: from.x + 80, y: from.y }));
  assert.doesNotMatch(await page.textContent("#conclusions"), /Today's layout costs/);
});

test("a what-if that the solver cannot honour is refused", [example("new-hall"), "--max-sites", "3"], async (page) => {
  const first = await shownCost(page);
  assert.equal(await costAfter(page, () => type(page, "headroom", 10)), first);
  assert.match(await page.textContent("#message"), /cannot honour headroom/);
});

test("every example downloads as a workbook of the same cost", [], async (page) => {
  await page.locator("#examples button").first().waitFor();
  for (const choice of await page.locator("#examples button").all()) {
    await page.click("#show-start");
    const cost = await costAfter(page, () => choice.click());
    assertSameCost(cost, solved((await download(page, "#download-plant")).path).cost);
  }
});

test("a long solve shows its cost and bound, and the next change cancels it", () => [largePlant(150), "--no-split"], async (page) => {
  await page.locator('#conclusions:has-text("After"):has-text("no plan costs less than")').waitFor();
  await page.locator("#cost", { hasText: /\d/ }).waitFor();
  await costAfter(page, () => type(page, "max_sites", 0));
  assert.equal(await page.textContent("#cost"), "No plan");
});

test("a large plant is drawn long before it is proved", () => [largePlant(250)], async (page) => {
  await page.locator("#sites tbody tr").first().waitFor();
  assert.equal(await page.textContent("#status"), "solving");
});

test("the main controls work by keyboard", [], async (page) => {
  /** @param {string} selector */
  const tabTo = async (selector) => {
    await page.locator(selector).first().waitFor();
    for (let presses = 0; presses < 100; presses += 1) {
      if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
      await page.keyboard.press("Tab");
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  const press = (/** @type {string} */ key) => costAfter(page, () => page.keyboard.press(key));
  await tabTo("#examples button");
  const first = await press("Enter");
  await tabTo("#map");
  await page.keyboard.press("+");
  assert.match(await page.getAttribute("#map .world", "transform"), /scale\(1.5\)/);
  await tabTo('#map .site[aria-label^="Welding door"]');
  await page.keyboard.press("Enter");
  await tabTo('[data-status="closed"]');
  assertSameCost(await press("Space"), solved(HALLS, "--close", "Welding door").cost);
  assertSameCost(await press("Control+z"), first);
  await tabTo('[data-control="max_sites"]');
  await page.keyboard.type("2");
  assertSameCost(await press("Enter"), solved(HALLS, "--max-sites", "2").cost);
  await tabTo('[data-over="max-sites"]');
  await page.keyboard.press("Enter");
  await tabTo("[data-point]:last-child");
  assertSameCost(await press("Enter"), first);
});
