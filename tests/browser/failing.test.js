import assert from "node:assert/strict";
import {test} from "node:test";
import {HOSTILE, PHONE, assertFitsTheWidth, open, press, shot, text} from "./harness.js";

const program = (source, ...flags) => ["step", "-t", source, ...flags];

test("a run with no base case has a small page, which jumps to the error", async (t) => {
  const page = await open(t, program("const f = n => n * f(n - 1); f(5);"));
  await press(page, "The error");
  await shot(page, "no-base-case");
  assert.match(await text(page, ".failure"), /limit of 1000 steps.*base case/);
  assert.equal(await text(page, ".under-way li"), "f(5)");
  assert.match(await text(page, ".after pre"), /^5 \* \(4 .*….*f\(-494/s);
  assert.ok((await page.content()).length < 1_000_000);
  await press(page, "Tree");
  assert.match(await text(page, ".search"), /too large to draw/);
});

test("the stuck program is shown, though its step is not", async (t) => {
  const page = await open(t, program("map(x => 2 * x, list(true));", "--steps", "own"), PHONE);
  await page.keyboard.press("e");
  await shot(page, "stuck-phone");
  assert.equal(await text(page, ".after mark"), "2 * true");
  await assertFitsTheWidth(page);
});

test("pictures come at their steps, and a rune can be seen at any", async (t) => {
  const source = `import { show, heart } from "rune";
    show((r => r)(heart)); draw_data(${JSON.stringify(HOSTILE)}); 1 + 1;`;
  const page = await open(t, program(source));
  const widths = () =>
    page
      .locator("img")
      .evaluateAll((all) => Promise.all(all.map((it) => it.decode().then(() => it.naturalWidth))));
  assert.deepEqual(await widths(), []);
  await page.getByTitle("Show its picture").click();
  assert.deepEqual(await widths(), [400]);
  await press(page, "Close");
  await press(page, "Last");
  await shot(page, "pictures");
  assert.equal(await page.locator(".pictures img").count(), 2);
  assert.ok((await widths()).every((width) => width >= 400));
});

test("a view that is cut short still ends with the calls and the likely cause", async (t) => {
  const program = "function fib(n) { return n === 0 ? 0 : fib(n - 1) + fib(n - 2); } fib(5);";
  const page = await open(t, ["step", "-t", program], {hash: "#steps=calls&step=9999"});
  assert.match(await text(page, ".failure"), /no more of this view.*calls deep.*fib\(5\)/);
});
