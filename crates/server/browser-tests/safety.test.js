// Each test starts its own server, and talks to that alone.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { connect } from "node:net";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { download, drop, example, largePlant, pageTests, scratch, serve, shownCost } from "./support.js";

const pageTest = pageTests();

/**
 * @param {import("node:test").TestContext} context
 * @param {string[]} [words]
 */
async function client(context, words = [example("factory")]) {
  const { address, stop } = await serve(words);
  context.after(stop);
  const { hostname, port, pathname } = new URL(address);
  /**
   * The path goes as it is written.
   * @param {string} path
   * @param {{method?: string, headers?: object, body?: string | Buffer}} [options]
   * @returns {Promise<{status: number, text: string}>}
   */
  const ask = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      const sent = request({ hostname, port, path, agent: false, ...options }, async (response) => {
        resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() });
      });
      sent.on("error", reject).end(body);
    });
  const post = (/** @type {string} */ name, /** @type {unknown} */ body) =>
    ask(`${pathname}api/${name}`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  return { hostname, port: Number(port), root: pathname, ask, post };
}

test("it listens on loopback only", { skip: process.platform !== "linux" }, async (context) => {
  const { hostname, port } = await client(context);
  const listening = new RegExp(`(\\w+):${port.toString(16).padStart(4, "0")} \\w+:0000 0A`, "gi");
  const addresses = [...readFileSync("/proc/net/tcp", "utf8").matchAll(listening)].map((found) => found[1]);
  assert.deepEqual([hostname, addresses], ["127.0.0.1", ["0100007F"]]);
});

test("it needs its token, which is new each time", async (context) => {
  const [{ root, ask }, other] = [await client(context), await client(context)];
  assert.equal((await ask(`${root}api/state`)).status, 200);
  for (const path of ["/", "/api/state", "/app.js", `${other.root}api/state`, `${root.slice(0, -2)}/api/state`]) {
    assert.equal((await ask(path)).status, 403, path);
  }
});

test("it refuses a foreign Host or Origin", async (context) => {
  const { root, port, ask } = await client(context);
  assert.equal((await ask(root, { headers: { Origin: `http://127.0.0.1:${port}` } })).status, 200);
  for (const headers of [{ Host: `other.test:${port}` }, { Origin: "http://other.test" }, { Origin: "null" }, { Origin: "http://127.0.0.1:1" }]) {
    assert.equal((await ask(root, { headers })).status, 403, JSON.stringify(headers));
  }
});

test("it serves no other file, even if an upload names one", async (context) => {
  const { root, ask, post } = await client(context);
  for (const path of ["../Cargo.toml", "..%2FCargo.toml", "package.json", "page/app.js", encodeURIComponent(example("factory/flows.csv"))]) {
    assert.equal((await ask(root + path)).status, 404, path);
  }
  const secret = join(scratch(), "moves.csv");
  writeFileSync(secret, "from,to,amount\nGoods in,Packing,123456\n");
  const upload = (/** @type {string} */ name, /** @type {string | Buffer} */ text) => ({ name, base64: Buffer.from(text).toString("base64") });
  const files = ["departments.csv", "sites.csv", "options.csv"].map((name) => upload(name, readFileSync(example(`factory/${name}`))));
  const state = await post("files", [...files, upload("settings.csv", `name,value\nflows,${secret}\n`)]);
  assert.equal(JSON.parse(state.text).plant, null);
  assert.doesNotMatch((await ask(`${root}api/reading`)).text, /123456/);
});

test("uploads are limited", async (context) => {
  const { root, ask, post } = await client(context);
  // The server may close the connection before all is sent.
  const tooLarge = await ask(`${root}floor-plan`, { method: "PUT", body: Buffer.alloc((48 << 20) + 1) }).catch(() => ({ status: 413 }));
  assert.equal(tooLarge.status, 413);
  assert.match((await post("files", Array(41).fill({ name: "a.csv", base64: "" }))).text, /from 1 to 40 files/);
  assert.equal(JSON.parse((await ask(`${root}api/state`)).text).floor_plan, null);
});

test("of many solves only the last keeps running", async (context) => {
  const { post } = await client(context, [largePlant(150), "--no-split"]);
  await post("do", { action: "solve" });
  let running = 6;
  await new Promise((resolve) => {
    for (let sent = 0; sent < 6; sent += 1) {
      // A solve that ran to its end would be final.
      post("do", { action: "solve" }).then(({ text }) => JSON.parse(text).plant.is_final === false && --running === 1 && resolve(), resolve);
    }
  });
  assert.equal(running, 1);
});

test("bad requests never end it", async (context) => {
  const { hostname, port, root, ask, post } = await client(context);
  const socket = connect(port, hostname).end("not HTTP\r\n\r\n").resume();
  await once(socket, "close");
  const changes = [
    { kind: "force", site: 1e9, status: "open" },
    { kind: "move", site: 99, to: { plant: [0, 0] } },
    { kind: "move", site: 0, to: { plant: [1e308, -1e308] } },
    { kind: "set", control: "alpha", value: -1 },
    { kind: "load", point: 3 },
  ];
  const bodies = [null, { action: "explode" }, { action: "answer", choice: 7 }, { action: "cost_with_site", site: 99 }];
  for (const body of [...bodies, ...changes.map((change) => ({ action: "change", change }))]) {
    const { status, text } = await post("do", body);
    assert.ok((status >= 400 && status < 500) || JSON.parse(text)?.refused, `${JSON.stringify(body)}: ${status} ${text}`);
  }
  assert.match((await ask(`${root}floor-plan`, { method: "PUT", body: "no picture" })).text, /refused/);
  assert.equal(JSON.parse((await post("do", { action: "solve" })).text).plant.result.status, "optimal");
});

const MARKUP = "<img src=x onerror=alert(1)></svg>&amp;";
const named = scratch();
cpSync(example("two-halls"), named, { recursive: true });
writeFileSync(join(named, "sites.csv"), readFileSync(join(named, "sites.csv"), "utf8").replace("Yard gate", MARKUP));

pageTest("names stay text", [named], async (page) => {
  await shownCost(page);
  await page.click("#sites button");
  assert.equal(await page.textContent("#site-name"), MARKUP);
  assert.ok((await page.locator("#map .site title").allTextContents()).some((title) => title.startsWith(MARKUP)));
  assert.equal(await page.locator("main img").count(), 0);
  assert.ok(!(await download(page, "#download-report")).text().includes("<img"));
});

pageTest("an uploaded SVG runs no script, in the page or on its own", [example("factory")], async (page) => {
  await shownCost(page);
  const path = join(scratch(), "floor.svg");
  writeFileSync(path, '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3"><script>top.hasRun = true</script></svg>');
  await drop(page, [path]);
  await page.locator('#picture[style*="height"]').waitFor();
  assert.equal(await page.evaluate(() => window.hasRun), undefined);
  const alone = await page.context().browser().newPage();
  await alone.goto(`${page.url()}floor-plan`);
  assert.deepEqual(await alone.evaluate(() => [document.querySelectorAll("script").length, window.hasRun]), [1, undefined]);
  await alone.close();
});
