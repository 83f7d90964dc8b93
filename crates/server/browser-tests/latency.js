// How long the page takes to answer, measured inside the browser. Prints a Markdown table.

import { example, LAPTOP, largePlant, launch, serve, shownCost } from "./support.js";

/** @import { Page } from "playwright-core" */

const CLICKS = 20;
const FRAMES = 60;

/**
 * Milliseconds from a click on `button` to the frame after the map is redrawn with a plan.
 * @param {Page} page
 * @param {string} button
 * @param {boolean} mustBeProved
 */
async function timeClick(page, button, mustBeProved) {
  await page.evaluate((proved) => {
    window.timed = new Promise((resolve) => {
      let clicked = 0;
      document.addEventListener("click", (event) => (clicked = event.timeStamp), { capture: true, once: true });
      const watcher = new MutationObserver(() => {
        if (!clicked || !document.querySelector(proved ? "#status.optimal" : "#sites tbody tr")) return;
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - clicked)));
      });
      watcher.observe(document.getElementById("map"), { childList: true });
    });
  }, mustBeProved);
  await page.click(button);
  return page.evaluate(() => window.timed);
}

/**
 * A change of the flows is undone and redone: each click is a whole new solve.
 * @param {Page} page
 * @param {boolean} mustBeProved
 */
async function timeChanges(page, mustBeProved) {
  await page.fill('[data-control="growth"]', "5");
  await page.keyboard.press("Enter");
  await page.locator("#undo:enabled").waitFor();
  const times = [];
  for (let click = 0; click < CLICKS; click += 1) times.push(await timeClick(page, click % 2 ? "#redo" : "#undo", mustBeProved));
  return times;
}

/**
 * The time between frames while the map is zoomed in each.
 * @param {Page} page
 */
function timeFrames(page) {
  return page.evaluate(async (frames) => {
    const times = [];
    for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < frames; frame += 1) {
      const deltaY = frame < frames / 2 ? -15 : 15;
      document.getElementById("map").dispatchEvent(new WheelEvent("wheel", { deltaY, clientX: 500, clientY: 400 }));
      const now = await new Promise(requestAnimationFrame);
      times.push(now - last);
      last = now;
    }
    return times;
  }, FRAMES);
}

/**
 * @param {string} what
 * @param {number[]} times
 */
function printRow(what, times) {
  const sorted = times.toSorted((a, b) => a - b);
  console.log(`| ${what} | ${sorted[sorted.length >> 1].toFixed(0)} | ${sorted.at(-1).toFixed(0)} |`);
}

const browser = await launch();
/**
 * @param {string[]} words
 * @param {(page: Page) => Promise<void>} measure
 */
async function withPlant(words, measure) {
  const [{ address, stop }, page] = [await serve(words), await browser.newPage({ viewport: LAPTOP })];
  try {
    await page.goto(address);
    await measure(page);
  } finally {
    stop();
    await page.close();
  }
}

console.log("| What | Median, ms | Slowest, ms |\n| --- | --- | --- |");
for (const [name, ...flags] of [["two-halls"], ["hospital.xlsx", "--alpha", "20"], ["depots"], ["factory", "--alpha", "8"], ["seasons"], ["new-hall", "--max-sites", "3"]]) {
  await withPlant([example(name), ...flags], async (page) => {
    await shownCost(page);
    printRow(`${name}: click to proved plan`, await timeChanges(page, true));
  });
}
await withPlant([largePlant()], async (page) => {
  const firstPlan = await page.waitForFunction(() => document.querySelector("#sites tbody tr") && performance.now());
  printRow("80 departments: opening the page to a first plan", [await firstPlan.jsonValue()]);
  await page.click("#stop");
  await page.locator("#status:is(.feasible, .optimal)").waitFor();
  printRow("80 departments: a frame while zooming", await timeFrames(page));
  printRow("80 departments: click to a first plan", await timeChanges(page, false));
});
await browser.close();
