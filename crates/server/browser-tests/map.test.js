import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { centreOf, download, drag, drop, example, largePlant, pageTests, scratch, shownCost, siteOnMap } from "./support.js";

const test = pageTests();
const HALLS = [example("two-halls")];

/**
 * @param {{x: number, y: number}} a
 * @param {{x: number, y: number}} b
 */
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

test("the wheel zooms around the pointer, a drag pans, and Fit undoes both", HALLS, async (page) => {
  await shownCost(page);
  const where = (/** @type {string} */ name) => centreOf(siteOnMap(page, name));
  const [gate, door] = [await where("Yard gate"), await where("Middle door")];
  await page.mouse.move(gate.x, gate.y);
  await page.mouse.wheel(0, -200);
  await page.locator('#map .world:not([transform$="scale(1)"])').waitFor();
  assert.ok(apart(await where("Yard gate"), gate) < 2);
  assert.ok(apart(await where("Middle door"), gate) > 1.3 * apart(door, gate));
  await drag(page, { x: 30, y: 200 }, { x: 130, y: 160 });
  assert.ok(apart(await where("Yard gate"), { x: gate.x + 100, y: gate.y - 40 }) < 3);
  await page.click("#zoom-fit");
  assert.ok(apart(await where("Middle door"), door) < 1);
});

test("a large map zooms around the pointer too", () => [largePlant(10)], async (page) => {
  await shownCost(page);
  const site = page.locator("#map .site .body").last();
  const before = await centreOf(site);
  await page.mouse.move(before.x + 20, before.y);
  await page.mouse.wheel(0, -400 * Math.LN2);
  await page.locator('#map .world:not([transform$="scale(1)"])').waitFor();
  assert.ok(apart(await centreOf(site), { x: before.x - 20, y: before.y }) < 3);
});

test("zones are drawn, and every site is named, built or not", HALLS, async (page) => {
  await shownCost(page);
  assert.equal(await page.locator("#map .zone").count(), 2);
  assert.equal(await page.locator("#map .site text:visible").count(), 7);
  assert.ok((await page.locator("#sites tbody tr").count()) < 7);
});

test("floors lie apart, and flows follow the aisles", [example("hospital.xlsx")], async (page) => {
  await shownCost(page);
  const floors = await Promise.all((await page.locator("#map .zone").all()).map((floor) => floor.boundingBox()));
  assert.equal(floors.length, 4);
  const overlap = (/** @type {DOMRect} */ a, /** @type {DOMRect} */ b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  assert.ok(floors.every((a) => floors.every((b) => a === b || !overlap(a, b))));
  const onAisles = await page.evaluate(() => {
    const aisles = document.querySelector("#map .aisles");
    const flows = [...document.querySelectorAll("#map .through path")];
    const samples = flows.flatMap((flow) => [0.1, 0.3, 0.6, 0.9].map((share) => flow.getPointAtLength(share * flow.getTotalLength())));
    return samples.map((point) => aisles.isPointInStroke(point));
  });
  assert.ok(onAisles.length > 0 && onAisles.every(Boolean));
});

for (const format of ["png", "jpeg", "svg"]) {
  test(`two clicks scale a floor plan in ${format}, and the report keeps it`, HALLS, async (page) => {
    await shownCost(page);
    // The picture shows the plant from (-20, -20) to (180, 130).
    const path = join(scratch(), `floor.${format}`);
    if (format === "svg") writeFileSync(path, '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 300"><path d="M0 0L400 300" stroke="red"/></svg>');
    else await page.screenshot({ path, clip: { x: 0, y: 0, width: 400, height: 300 } });
    await drop(page, [path]);
    await page.locator('#picture[style*="height"]').waitFor();
    const { landmarks } = (await page.evaluate(async () => (await fetch("api/state")).json())).plant;
    const picture = await page.locator("#picture").boundingBox();
    /** @type {(box: DOMRect, at: {x: number, y: number}) => {x: number, y: number}} */
    const within = (box, { x, y }) => ({ x: box.x + (box.width * (x + 20)) / 200, y: box.y + box.height * (1 - (y + 20) / 150) });
    for (let click = 0; click < 2; click += 1) {
      const asked = await page.inputValue("#landmark");
      const { x, y } = within(picture, landmarks.find(({ name }) => name === asked));
      await page.mouse.click(x, y);
    }
    const placed = page.locator('#map .floor-plan[preserveAspectRatio="none"]');
    await placed.waitFor();
    assert.ok(apart(within(await placed.boundingBox(), { x: 68, y: 4 }), await centreOf(siteOnMap(page, "Yard gate"))) < 4);
    assert.match((await download(page, "#download-report")).text(), new RegExp(`data:image.{1,6}${format}`));
  });
}
