import assert from "node:assert/strict";
import {test} from "node:test";
import {PHONE, assertFitsTheWidth, open, press, serve, shot, text, visit} from "./harness.js";

const program = (source, ...flags) => ["step", "-t", source, ...flags];
const FIB = "const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); fib(4);";
const TOTAL = `function square(x) { return x * x; }
function total(xs) {
  return accumulate((a, b) => a + b, 0, map(square, filter(x => x % 2 === 1, xs)));
}
total(list(1, 2, 3));`;

const choose = (page, menu, value) => page.getByLabel(menu).selectOption(value);
const squeezed = (program) => program.replace(/\s/g, "");
const rows = (page) => page.locator(".stages pre").allTextContents();

/** Whether the browser had to wrap a line of a box itself. */
const isWrapped = (page, selector) =>
  page.locator(selector).evaluate((box) => {
    const range = document.createRange();
    range.selectNodeContents(box);
    const lines =
      range.getBoundingClientRect().height / parseFloat(getComputedStyle(box).lineHeight);
    return Math.round(lines) > box.textContent.split("\n").length;
  });

test("a program is broken for the width of its box, and its marks follow", async (t) => {
  const page = await open(t, program(TOTAL), {hash: "#step=5"});
  await shot(page, "fitted");
  const wide = await text(page, ".after pre");
  assert.match(wide, /\n +\? null\n/);
  assert.equal(await isWrapped(page, ".after pre"), false);
  await page.setViewportSize(PHONE.viewport);
  await page.waitForFunction(
    (was) => document.querySelector(".after pre").textContent !== was,
    wide,
  );
  await shot(page, "fitted-phone");
  assert.equal(squeezed(await text(page, ".after pre")), squeezed(wide));
  const redex = await page.locator(".before mark").allTextContents();
  assert.equal(squeezed(redex.join("")), "filter(x=>x%2===1,[1,[2,[3,null]]])");
  assert.equal(await isWrapped(page, ".after pre"), false);
  await assertFitsTheWidth(page);
});

test("statements far from the change are folded, until they are asked for", async (t) => {
  const statements = Array.from({length: 30}, (_, n) => `${n};`).join(" ");
  const page = await open(t, program(statements), {hash: "#step=1"});
  await shot(page, "folded");
  assert.equal(await text(page, ".after pre"), "1;\n2;\n3;\n… 26 statements");
  await page.locator(".after .fold").click();
  assert.match(await text(page, ".after pre"), /28;\n29;$/);
  const full = await open(t, program(statements, "--full"), {hash: "#step=1"});
  assert.equal(await full.locator(".fold").count(), 0);
});

test("the switches choose the steps and the notation, and keep the place", async (t) => {
  const page = await open(t, program(TOTAL), {hash: "#step=20", colorScheme: "dark"});
  await choose(page, "Steps to show", "own");
  assert.equal(await text(page, ".counter"), "step 38 of 74");
  assert.equal(await text(page, ".after ins"), "[1, [3, null]]");
  await choose(page, "Notation for lists", "list");
  await shot(page, "own-dark");
  assert.equal(await text(page, ".after ins"), "list(1, 3)");
  await page.reload();
  assert.equal(await text(page, ".after ins"), "list(1, 3)");
  await choose(page, "Steps to show", "all");
  assert.equal(await text(page, ".counter"), "step 38 of 74");

  const plain = await open(t, program("1 + 2;"));
  assert.equal(await plain.locator("header select:visible").count(), 0);
});

test("every view shows the same chances", async (t) => {
  const page = await open(t, program("const f = x => x; f(math_random());"), {hash: "#step=9"});
  const result = await text(page, ".result");
  await choose(page, "Steps to show", "calls");
  assert.equal(await text(page, ".result"), result);
});

test("calls alone draw the shape of a process", async (t) => {
  const page = await open(t, ["step", "examples/factorial.js", "--steps", "calls"], {
    hash: "#step=2",
  });
  await shot(page, "process");
  assert.deepEqual(await rows(page), [
    "factorial(3);",
    "3 * factorial(2);",
    "3 * (2 * factorial(1));",
    "3 * (2 * 1);",
    "3 * 2;",
    "6;",
  ]);
  assert.equal(await text(page, '.stages [aria-current="true"] pre'), "3 * (2 * factorial(1));");
  assert.equal(await text(page, ".calls .walker"), "factorial(1)");
});

test("the tree of calls marks the one that is running", async (t) => {
  const page = await open(t, program(FIB));
  assert.equal(await text(page, ".calls .walker"), "program");
  assert.equal(await page.locator(".calls .node").count(), 10);
  for (const running of ["fib(4)", "fib(3)", "fib(2)", "fib(1)", "fib(0)"]) {
    await press(page, "Next call");
    assert.equal(await text(page, ".calls .walker"), running);
  }
  await shot(page, "call-tree");
  await press(page, "Call tree");
  assert.equal(await page.locator(".calls").isVisible(), false);
});

test("the plot tells linear space from constant space", async (t) => {
  const sizes = async (source) => {
    const [page, found] = [await open(t, program(source)), []];
    for (let call = 0; call < 3; call++) {
      await press(page, "Next call");
      found.push(Number((await text(page, ".plot")).match(/\d+/)));
    }
    return [found[1] - found[0], found[2] - found[1]];
  };
  assert.deepEqual(await sizes("const f = n => n === 0 ? 1 : n * f(n - 1); f(5);"), [2, 2]);
  assert.deepEqual(
    await sizes("const f = (n, p) => n === 0 ? p : f(n - 1, n * p); f(5, 1);"),
    [0, 0],
  );
});

test("the quiz asks for the next redex, and says why a try is wrong", async (t) => {
  const page = await open(t, program('pair("🌳", (1 + 2) * (3 - 4));'));
  const pick = (piece) => page.locator(".after .part", {hasText: piece}).first().click();
  await press(page, "Quiz");
  await pick("*");
  assert.match(await text(page, ".wrong"), /a part inside it is reduced first\.$/);
  await pick("3 - 4");
  assert.match(await text(page, ".wrong"), /Its turn has not come.*A hint: 1 \+ 2 is 3/);
  await shot(page, "redex-quiz");
  await pick("1 + 2");
  assert.equal(await text(page, ".counter"), "step 1 of 4");
  await page.locator(".after .part", {hasText: "3 - 4"}).press("Enter");
  assert.match(await text(page, ".quiz"), /Right.*1 of 2 at the first try/);
});

test("a remark goes under the result", async (t) => {
  const page = await open(t, ["step", "examples/church.lambda", "--using", "lambda/normalOrder"]);
  await press(page, "Last");
  assert.equal(await text(page, ".remark"), "This is the Church numeral 3.");
});

const address = await serve();

test("the playground has the switches, and keeps them while the program changes", async (t) => {
  const page = await visit(t, address);
  await press(page, "Step a program");
  await choose(page, "Steps to show", "calls");
  await page.getByRole("textbox", {name: "Program"}).fill(FIB);
  await page.locator(".stages").getByText("fib(4);").waitFor();
  await shot(page, "playground-calls");
  assert.equal((await rows(page))[1], "fib(3) + fib(4 - 2);");
});
