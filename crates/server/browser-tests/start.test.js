import assert from "node:assert/strict";
import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { assertSameCost, costAfter, drop, example, pageTests, ROOT, scratch, shownCost, solved } from "./support.js";

const test = pageTests();
const filesIn = (/** @type {string} */ folder) => readdirSync(folder).map((name) => join(folder, name));

test("every example opens to the command's cost", [], async (page) => {
  const examples = {
    "two-halls": [example("two-halls")],
    hospital: [example("hospital.xlsx"), "--alpha", "20"],
    depots: [example("depots")],
    factory: [example("factory"), "--alpha", "8"],
    seasons: [example("seasons")],
    "new-hall": [example("new-hall"), "--max-sites", "3"],
  };
  await page.locator("#examples button").first().waitFor();
  assert.deepEqual(await page.locator("#examples strong").allTextContents(), Object.keys(examples));
  for (const [name, words] of Object.entries(examples)) {
    await page.click("#show-start");
    assertSameCost(await costAfter(page, () => page.click(`#examples strong:text-is("${name}")`)), solved(...words).cost);
  }
});

test("dropped CSV files are solved, and the page shows what was read", [], async (page) => {
  await page.locator("#drop-zone").waitFor();
  assertSameCost(await costAfter(page, () => drop(page, filesIn(example("two-halls")))), solved(example("two-halls")).cost);
  await page.click("#show-reading");
  assert.match(await page.textContent("#description"), /7 .*sites/);
  assert.ok(await page.locator('#sheets td.taken:text-is("Yard gate")').isVisible());
});

test("a dropped workbook is solved", [], async (page) => {
  await page.locator("#drop-zone").waitFor();
  assertSameCost(await costAfter(page, () => drop(page, [example("hospital.xlsx")])), solved(example("hospital.xlsx")).cost);
});

test("a click on the preview chooses a column", [], async (page) => {
  const folder = scratch();
  cpSync(example("factory"), folder, { recursive: true });
  writeFileSync(join(folder, "flows.csv"), "from,to,Trips,Pallets\nGoods in,Packing,12,40\nWelding,Paint line,7,21\n");
  await page.locator("#drop-zone").waitFor();
  await drop(page, filesIn(folder));
  const cost = await costAfter(page, () => page.click('#sheets td.offered:text-is("21")'));
  assertSameCost(cost, solved(folder, "--column", "flows.amount=Pallets").cost);
  await page.click("#show-reading");
  assert.match(await page.textContent("#answers"), /--column flows.amount=Pallets/);
});

test("a click on the preview chooses a block", [], async (page) => {
  const folder = scratch();
  cpSync(example("factory"), folder, { recursive: true });
  const block = (/** @type {number} */ amount) => `from,to,amount\nGoods in,Packing,${amount}\nWelding,Paint line,7\n`;
  writeFileSync(join(folder, "flows.csv"), `This year\n${block(12)}\nNext year\n${block(95)}`);
  await page.locator("#drop-zone").waitFor();
  await drop(page, filesIn(folder));
  const cost = await costAfter(page, () => page.click('#sheets td.offered:text-is("95")'));
  assertSameCost(cost, solved(folder, "--sheet", "flows=A6:C9").cost);
});

test("a click on the preview chooses a sheet", [], async (page) => {
  const folder = scratch();
  cpSync(example("factory"), folder, { recursive: true });
  rmSync(join(folder, "flows.csv"));
  writeFileSync(join(folder, "spring.csv"), "from,to,amount\nGoods in,Packing,12\n");
  writeFileSync(join(folder, "autumn.csv"), "from,to,amount\nGoods in,Packing,95\n");
  await page.locator("#drop-zone").waitFor();
  await drop(page, filesIn(folder));
  const cost = await costAfter(page, () => page.click('#sheets td.offered:text-is("12")'));
  assertSameCost(cost, solved(folder, "--sheet", "flows=spring").cost);
});

test("a file that cannot be read is named", [], async (page) => {
  await page.locator("#drop-zone").waitFor();
  const broken = join(scratch(), "plant.xlsx");
  cpSync(join(ROOT, "LICENSE"), broken);
  await drop(page, [broken]);
  await page.locator('#fault:has-text("plant.xlsx")').waitFor();
});

const twoYears = () => {
  const folder = scratch();
  writeFileSync(join(folder, "customers.csv"), "name,x,y\nAlby,0,0\nBorg,10,0\n");
  writeFileSync(join(folder, "demands.csv"), "name,year,demand\nAlby,2025,1\nAlby,2026,2\nBorg,2025,3\nBorg,2026,4\n");
  writeFileSync(join(folder, "sites.csv"), "name,x,y,cost\nMill,0,0,100\n");
  return [folder];
};

test("a warning stands beside the cost, and its button mends it", twoYears, async (page) => {
  assert.equal(await shownCost(page), 170);
  assert.match(await page.textContent("#warnings"), /rows repeat for 2 values of "year"/);
  assert.match(await page.textContent("#sites"), /Depot.*unlimited/);
  assert.equal(await costAfter(page, () => page.click("#warnings button")), 140);
  assert.equal(await page.textContent("#warnings"), "");
});
