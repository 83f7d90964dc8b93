// The saved report, which has no script: its links alone choose what is shown.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { conloc, example, LAPTOP, largePlant, launch, scratch } from "./support.js";

function plantWithMarkup() {
  const folder = scratch();
  cpSync(example("two-halls"), folder, { recursive: true });
  const sites = join(folder, "sites.csv");
  writeFileSync(sites, readFileSync(sites, "utf8").replace("Yard gate", "<script>console.error(1)</script>"));
  return folder;
}

test("reports load without console errors, and a click shows one site's flows", async (context) => {
  const browser = await launch();
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: LAPTOP });
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => /^https?:/.test(request.url()) && faults.push(request.url()));
  const isDrawn = (/** @type {string} */ part) => page.locator(part).evaluate((it) => getComputedStyle(it).display !== "none");
  const shown = async () => ({ all: await isDrawn("svg .through"), first: await isDrawn("svg .chosen.site-1") });

  const examples = ["two-halls", "depots", "factory", "hospital.xlsx", "seasons", "new-hall"].map((name) => [example(name)]);
  const out = scratch();
  const report = join(out, "plan.html");
  for (const words of [...examples, [largePlant(), "--gap", "0.01"], [plantWithMarkup()]]) {
    conloc("solve", ...words, "--out", out);
    await page.goto(pathToFileURL(report).href);
    assert.deepEqual(await shown(), { all: true, first: false }, words[0]);
    await page.click('td a[href="#site-1"]');
    assert.deepEqual(await shown(), { all: false, first: true }, words[0]);
    await page.click('.site-1 a[href="#all"]');
    assert.deepEqual(await shown(), { all: true, first: false }, words[0]);
    assert.deepEqual(faults, [], words[0]);
  }

  writeFileSync(report, readFileSync(report, "utf8").replaceAll(' r="', ' r="NaN'));
  await Promise.all([page.waitForEvent("console"), page.goto(pathToFileURL(report).href)]);
  assert.notDeepEqual(faults, [], "the test must be able to see an error");
});
