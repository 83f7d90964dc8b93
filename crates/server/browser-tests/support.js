// A server and a browser tab for each test. CONLOC names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @import { Browser, Locator, Page } from "playwright-core" */

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const LAPTOP = { width: 1366, height: 768 };
const CONLOC = process.env.CONLOC ?? join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "debug/conloc");

/** @param {string} name */
export const example = (name) => join(ROOT, "examples", name);

const SCRATCH = mkdtempSync(join(tmpdir(), "conloc-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** A folder that lasts until the process ends. */
export const scratch = () => mkdtempSync(join(SCRATCH, "plant-"));

/** @param {...string} words */
export function conloc(...words) {
  return execFileSync(CONLOC, words, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

/**
 * What the command finds, to hold the page against.
 * @param {...string} words
 * @returns {{cost: number, sites: {name: string}[]}}
 */
export const solved = (...words) => JSON.parse(conloc("solve", "--json", ...words));

/** @param {number} [departments] */
export function largePlant(departments = 80, family = "euclidean") {
  const path = join(scratch(), "large.json");
  conloc("generate", "--family", family, "--departments", String(departments), "--sites", "200", "--out", path);
  return path;
}

/** @param {string[]} words */
export async function serve(words) {
  const server = spawn(CONLOC, ["open", "--no-browser", "--port", "0", ...words], { stdio: ["ignore", "pipe", "pipe"] });
  let complaint = "";
  server.stderr.on("data", (text) => (complaint += text));
  const [address] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "close")]);
  assert.equal(typeof address, "string", complaint);
  return { address, stop: () => server.kill() };
}

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath });
}

/**
 * Returns a function like `test`. Each of its tests also fails on a console error, or a request to another host.
 * @returns {(name: string, words: string[] | (() => string[]), body: (page: Page) => Promise<void>) => void}
 */
export function pageTests() {
  const browser = launch();
  after(async () => (await browser).close());
  return (name, words, body) =>
    test(name, async (context) => {
      const { address, stop } = await serve(Array.isArray(words) ? words : words());
      context.after(stop);
      const page = await (await browser).newPage({ viewport: LAPTOP });
      context.after(() => page.close());
      /** @type {string[]} */
      const faults = [];
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("request", (request) => /^https?:/.test(request.url()) && !request.url().startsWith(address) && faults.push(request.url()));
      await page.goto(address);
      await body(page);
      assert.deepEqual(faults, []);
    });
}

/**
 * Waits until the page has a final answer, and returns the cost that it shows.
 * @param {Page} page
 */
export async function shownCost(page) {
  await page.locator("body:not(.solving) #status:is(.optimal, .infeasible)").waitFor();
  return Number((await page.textContent("#cost")).replaceAll(",", ""));
}

/**
 * Does something that makes the page solve again, and returns the new cost.
 * @param {Page} page
 * @param {() => Promise<unknown>} action
 */
export async function costAfter(page, action) {
  const answered = page.waitForResponse((response) => response.request().postData() === '{"action":"solve"}');
  await action();
  await answered;
  return shownCost(page);
}

/**
 * @param {Page} page
 * @param {string} control
 * @param {number | string} value
 */
export async function type(page, control, value) {
  await page.fill(`[data-control="${control}"]`, String(value));
  await page.keyboard.press("Enter");
}

/**
 * Two proved costs agree within the gap, and the page rounds.
 * @param {number} shown
 * @param {number} expected
 */
export function assertSameCost(shown, expected) {
  assert.ok(Math.abs(shown - expected) <= 1e-4 * expected + 0.5, `${shown} is not ${expected}`);
}

/**
 * @param {Page} page
 * @param {string} name
 */
export const siteOnMap = (page, name) => page.locator(`#map .site[aria-label^="${name}"] .body`);

/** @param {Locator} locator */
export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * @param {Page} page
 * @param {{x: number, y: number}} from
 * @param {{x: number, y: number}} to
 */
export async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 5 });
  await page.mouse.up();
}

/**
 * Drags files onto the page, as the desktop does.
 * @param {Page} page
 * @param {string[]} files
 */
export async function drop(page, files) {
  const devTools = await page.context().newCDPSession(page);
  for (const step of ["dragEnter", "dragOver", "drop"]) {
    await devTools.send("Input.dispatchDragEvent", { type: step, x: 600, y: 250, data: { items: [], files, dragOperationsMask: 1 } });
  }
}

/**
 * @param {Page} page
 * @param {string} button
 */
export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  const path = join(scratch(), basename(file.suggestedFilename()));
  await file.saveAs(path);
  return { path, text: () => readFileSync(path, "utf8") };
}
