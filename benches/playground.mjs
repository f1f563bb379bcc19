// Measures the page that `web/build` wrote: node benches/playground.mjs
// It uses the browser tests' Playwright, and the Chromium that CHROMIUM or the path names.

import {execFileSync} from "node:child_process";
import {readFileSync} from "node:fs";
import {createRequire} from "node:module";
import {gzipSync} from "node:zlib";

const {chromium} = createRequire(new URL("../tests/browser/", import.meta.url))("playwright-core");
const address = new URL("../target/web/sitta.html", import.meta.url);
const executablePath = process.env.CHROMIUM ?? String(execFileSync("which", ["chromium"])).trim();
const [OPENINGS, CHANGES] = [7, 5];

/** Gives the page `drawn()`, which waits until a run is on the screen, and gives the time. */
function watch() {
  window.drawn = () =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector('.viewer[aria-busy="false"] .player')) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      });
      observer.observe(document, {subtree: true, attributeFilter: ["aria-busy"]});
    });
  window.firstPicture = window.drawn();
}

/** @param {HTMLTextAreaElement} box */
async function change(box) {
  const [start, drawn] = [performance.now(), window.drawn()];
  box.value += " ";
  box.dispatchEvent(new Event("input"));
  return (await drawn) - start;
}

/** @type {(what: string, times: number[]) => void} */
function report(what, times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  console.log(`${what}: median ${sorted[sorted.length >> 1]} ms, slowest ${sorted.at(-1)} ms`);
}

const [openings, changes] = [[], []];
const browser = await chromium.launch({executablePath});
for (let opening = 0; opening < OPENINGS; opening++) {
  const page = await browser.newPage();
  await page.addInitScript(watch);
  await page.goto(address.href);
  openings.push(await page.evaluate(() => window.firstPicture));
  await page.getByRole("button", {name: "Step a program"}).click();
  for (let count = 0; count < CHANGES; count++) {
    await page.waitForTimeout(600);
    changes.push(await page.getByRole("textbox", {name: "Program"}).evaluate(change));
  }
  await page.close();
}
await browser.close();

const file = readFileSync(address);
const megabytes = (/** @type {Buffer} */ bytes) => (bytes.length / 1e6).toFixed(2);
console.log(`size: ${megabytes(file)} MB, and ${megabytes(gzipSync(file))} MB gzipped`);
report("from opening to the first picture", openings);
report("from a change of factorial.js to its steps", changes);
