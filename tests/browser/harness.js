// Runs the built `sitta` and a real Chromium. SITTA, CHROMIUM and PAGE name them and the built page
// if they are elsewhere, and SCREENSHOTS names a folder to keep pictures in.

import assert from "node:assert/strict";
import {execFileSync, spawn, spawnSync} from "node:child_process";
import {once} from "node:events";
import {copyFileSync, mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {after} from "node:test";
import {fileURLToPath, pathToFileURL} from "node:url";
import {chromium} from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const sitta = process.env.SITTA ?? join(root, "target/debug/sitta");
export const folder = mkdtempSync(join(tmpdir(), "sitta-"));
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], {encoding: "utf8"}).trim(),
});
let pages = 0;

after(async () => {
  await browser.close();
  rmSync(folder, {recursive: true});
});

/** Opens an address. The test fails on any console error, dialog, or request that leaves the page's origin. */
export async function visit(t, address, options = {}) {
  const context = await browser.newContext({viewport: {width: 1366, height: 768}, ...options});
  const page = await context.newPage();
  const problems = [];
  page.setDefaultTimeout(15_000);
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(String(error)));
  page.on("dialog", (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  const isOwn = (url) => url.startsWith(address.split("#")[0]) || url.startsWith("blob:");
  page.on("request", (request) => isOwn(request.url()) || problems.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(address);
  return page;
}

/** Writes a page with `sitta`, and opens it. */
export function open(t, words, {hash = "", ...options} = {}) {
  const file = join(folder, `${pages++}.html`);
  spawnSync(sitta, [...words, "--format", "html", "-o", file], {cwd: root});
  return visit(t, pathToFileURL(file).href + hash, options);
}

/** Starts the playground, and gives its address. */
export async function serve() {
  const server = spawn(sitta, ["serve", "--port", "0"]);
  after(() => server.kill());
  const [line] = await once(server.stdout, "data");
  return String(line).match(/http:\S+/)[0];
}

/** The address of a fresh copy of what `web/build` wrote. */
export function builtPage() {
  const copy = join(folder, `${pages++}.html`);
  copyFileSync(process.env.PAGE ?? join(root, "target/web/sitta.html"), copy);
  return pathToFileURL(copy).href;
}

export const text = (page, selector) => page.locator(selector).first().textContent();
export const press = (page, name) => page.getByRole("button", {name, exact: true}).click();

export async function shot(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({path: join(process.env.SCREENSHOTS, `${name}.png`)});
}

export const PHONE = {viewport: {width: 390, height: 780}, hasTouch: true, isMobile: true};
export const HOSTILE = "</script><img src=x onerror=alert(1)>/* slot */";

export async function assertFitsTheWidth(page) {
  assert.ok(
    await page.evaluate(
      () => document.documentElement.scrollWidth <= document.documentElement.clientWidth,
    ),
  );
}
