import assert from "node:assert/strict";
import {test} from "node:test";
import {HOSTILE, PHONE, assertFitsTheWidth, open, press, shot, text} from "./harness.js";

const factorial = ["step", "examples/factorial.js"];

test("a step shows its rule, its explanation, its redex and its result", async (t) => {
  const page = await open(t, factorial, {hash: "#step=6"});
  assert.equal(await text(page, ".rule"), "Function-declaration-application-reduce");
  assert.match(await text(page, ".story"), /n becomes 2 in the body of factorial/);
  assert.equal(await text(page, ".before mark"), "factorial(2)");
  assert.equal(await text(page, ".after ins"), "2 === 1 ? 1 : 2 * factorial(2 - 1)");
  await page.locator(".after .name").click();
  assert.match(await text(page, ".definition"), /^function factorial\(n\) \{/);
  await shot(page, "steps");
  await press(page, "Last");
  assert.equal(await text(page, ".result"), "Result: 6");
});

test("marks count characters, not code units", async (t) => {
  const page = await open(t, ["step", "-t", 'pair("🌳", 1 + 2);'], {hash: "#step=1"});
  assert.deepEqual(
    [await text(page, ".before mark"), await text(page, ".after ins")],
    ["1 + 2", "3"],
  );
});

test("it jumps between calls, over a call, and to debugger", async (t) => {
  const page = await open(t, factorial);
  for (const [button, step] of [
    ["Next call", 2],
    ["Next call", 6],
    ["Next call", 10],
    ["Previous call", 6],
  ]) {
    await press(page, button);
    assert.equal(await text(page, ".counter"), `step ${step} of 14`);
  }
  await press(page, "Over this call");
  assert.equal(await text(page, ".after pre"), "3 * 2;");

  const lists = await open(t, ["step", "examples/lists.js"], {colorScheme: "dark"});
  await lists.keyboard.press("d");
  assert.equal(await text(lists, ".rule"), "Debugger-reduce");
  assert.equal(await text(lists, ".output pre"), "squares: list(1, 4, 9)\n");
  await shot(lists, "steps-dark");
});

test("the tree view shows the way that the search took", async (t) => {
  const page = await open(t, ["step", "-t", "(1 + 2) * (3 + 4);"], {hash: "#step=2"});
  await press(page, "Tree");
  assert.equal(await text(page, ".walker"), "+");
  assert.match(await text(page, ".search"), /6 moves from the last step/);
  assert.equal(await page.locator(".move").count(), 6);

  const deeper = await open(t, factorial, {hash: "#step=7"});
  await press(deeper, "Tree");
  await shot(deeper, "steps-tree");
  assert.equal(await text(deeper, ".walker"), "===");
});

test("an error is the last step, with its line", async (t) => {
  const page = await open(t, ["step", "-t", "20 + 22;\nhead(null);"]);
  await press(page, "Last");
  await shot(page, "steps-error");
  assert.match(await text(page, ".failure"), /head needs a pair.*line 2/);
  assert.equal(await text(page, ".failure mark"), "head(null)");
  const rejected = await open(t, ["step", "-t", "let x = 1;"]);
  assert.match(await text(rejected, ".failure"), /`let` is not part/);
});

test("the redex is scrolled into view, in a thousand steps", async (t) => {
  const program = "function f(n) { const m = n + 1; { const k = f(m); return k; } } f(0);";
  const page = await open(t, ["step", "-t", program], {hash: "#step=120"});
  const [box, mark] = [
    await page.locator(".before pre").boundingBox(),
    await page.locator(".before mark").first().boundingBox(),
  ];
  assert.ok(mark.y >= box.y && mark.y < box.y + box.height);
  await press(page, "Last");
  assert.match(await text(page, ".failure"), /limit/);
});

test("a machine's states are played too", async (t) => {
  const page = await open(t, ["step", "examples/closure.corelambda", "--using", "core/cek"], {
    hash: "#step=9",
  });
  await shot(page, "machine");
  assert.match(await text(page, ".after pre"), /^C = x\nE = \{x ↦ 100/);
});

test("strings stay text", async (t) => {
  const page = await open(t, ["step", "-t", `display("${HOSTILE}");`], {hash: "#step=1"});
  assert.equal(await text(page, ".output pre"), `"${HOSTILE}"\n`);
  assert.equal(await page.locator("img").count(), 0);
});

test("it fits a phone", async (t) => {
  const page = await open(t, factorial, {hash: "#step=6", ...PHONE});
  await shot(page, "steps-phone");
  await assertFitsTheWidth(page);
});
