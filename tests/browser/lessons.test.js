import assert from "node:assert/strict";
import {test} from "node:test";
import {HOSTILE, PHONE, assertFitsTheWidth, open, press, shot, text} from "./harness.js";

const breadthFirst = ["trace", "breadthFirst", "examples/search.tree"];
const rotation = ["run", "avl/insert", "--arg", "keys=3", "-t", "1(_, 2)"];
const typing = ["step", "--using", "core/typing", "-t", "app(abs(x: Int. IntEq(x, 0)), 1)"];
const node = (page, caption) => page.locator(".node").getByText(caption, {exact: true});
const all = (page, selector) => page.locator(selector).allTextContents();
const shown = (page, selector) => all(page, `${selector}:visible`);

/** Goes on one step, and gives the heights that a node has in each frame until the tree is still. */
function heightsOnNext(page, caption) {
  return page.evaluate(async (caption) => {
    document.querySelector("[aria-label=Next]").click();
    const box = [...document.querySelectorAll(".node")].find((it) =>
      it.ariaLabel.startsWith(caption),
    );
    const heights = [];
    do {
      heights.push(box.transform.baseVal[0].matrix.f);
      await new Promise(requestAnimationFrame);
    } while (heights.at(-1) > 0);
    return heights;
  }, caption);
}

test("a queue is a row of cells, and its nodes wait", async (t) => {
  const page = await open(t, breadthFirst, {hash: "#step=5"});
  await shot(page, "queue");
  assert.equal(await text(page, ".walker"), "6");
  assert.deepEqual(await all(page, ".cells li"), ["14", "4", "7"]);
  assert.deepEqual(await all(page, ".cells ins"), ["4", "7"]);
  assert.deepEqual((await all(page, ".waiting")).sort(), ["14", "4", "7"]);
  assert.deepEqual((await all(page, ".done")).sort(), ["1", "10", "3", "8"]);
  assert.equal(await page.locator(".jump").count(), 4);
  assert.match(await text(page, ".story"), /jumps to 14, the first in the queue/);
  await press(page, "Last");
  assert.match(await text(page, ".cells"), /empty/);
});

test("the quiz asks where a stack leads, and does not show the answer", async (t) => {
  const page = await open(t, ["trace", "depthFirst", "examples/search.tree"], {hash: "#step=4"});
  await press(page, "Path quiz");
  assert.deepEqual(await all(page, ".cells li"), ["6", "10"]);
  await node(page, "10").click();
  assert.match(await text(page, ".wrong"), /waits in the stack, but its turn has not come/);
  await node(page, "13").click();
  assert.match(await text(page, ".wrong"), /not in the stack/);
  await node(page, "4").click();
  assert.match(await text(page, ".right"), /jumps to 4/);
  assert.equal(await text(page, ".counter"), "visit 5 of 9");
});

test("a jump keeps what the walk has replaced", async (t) => {
  const script = "if start then walk to [1, 1]; if leaf && depth == 2 { !Z; walk to [2]; } stop;";
  const page = await open(t, ["trace", "-e", script, "-t", "a(b(c), d)"], {hash: "#step=3"});
  assert.equal(await text(page, ".walker"), "d");
  assert.deepEqual((await all(page, ".node")).sort(), ["Z", "a", "b", "d"]);
});

test("the nodes of a rotation glide, beside the sentence and its line", async (t) => {
  const page = await open(t, rotation, {hash: "#step=2"});
  const heights = await heightsOnNext(page, "2");
  assert.ok(heights[0] > 50 && heights.at(-1) === 0);
  await shot(page, "rotation");
  assert.equal(await text(page, ".made text"), "2");
  assert.match(await text(page, ".headline"), /rotate left at 1/);
  assert.match((await shown(page, ".line.acted"))[0], /rotate at node/);
  await page.locator(".gone").first().waitFor({state: "detached"});
  assert.deepEqual((await shown(page, ".node text:not(.note)")).sort(), ["1", "2", "3"]);
});

test("nothing glides for a reader who asks for reduced motion", async (t) => {
  const page = await open(t, rotation, {hash: "#step=2", reducedMotion: "reduce"});
  assert.deepEqual(await heightsOnNext(page, "2"), [0]);
});

test("a user's stepper is drawn, and tells of its lines", async (t) => {
  const script = `if up && ?"+"(a, b) {\n  emit {rule: "Add", result: a + b};\n  !(a + b);\n}`;
  const page = await open(t, ["run", "-e", script, "-t", `"${HOSTILE}"(+(1, 2))`]);
  const lines = await page.evaluate(() => {
    let lines;
    document.addEventListener("ran", (event) => (lines = event.detail));
    document.querySelector("[aria-label=Next]").click();
    return lines;
  });
  assert.deepEqual(lines.at(-1), [0, 2, true]);
  assert.equal(await text(page, ".made"), "3");
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.locator(".before").isVisible(), false);
  await press(page, "Text");
  assert.deepEqual(await shown(page, ".before mark"), ["+(1, 2)"]);
});

test("a derivation grows, with each conclusion under its premises", async (t) => {
  const page = await open(t, typing);
  assert.deepEqual(await shown(page, ".judgement"), []);
  await page.getByRole("slider").fill("3");
  await shot(page, "derivation");
  const premises = ["x: Int ⊢ x : Int", "x: Int ⊢ 0 : Int"];
  assert.deepEqual(await shown(page, ".judgement"), [...premises, "x: Int ⊢ IntEq(x, 0) : Bool"]);
  assert.deepEqual(await all(page, ".used > .judgement"), premises);
  const [above, bar, below] = await Promise.all(
    [".used > .judgement", ".latest > .bar", ".latest > .judgement"].map((selector) =>
      page.locator(selector).first().boundingBox(),
    ),
  );
  assert.ok(above.y + above.height <= bar.y && bar.y <= below.y);
  await press(page, "Last");
  assert.equal((await shown(page, ".judgement")).length, 6);
});

test("a long derivation shows the part around the step", async (t) => {
  const words = ["step", "--using", "core/naturalClosures", "examples/sum.corelambda"];
  const page = await open(t, [...words, "--limit", "2000"], {hash: "#step=1210"});
  assert.match(await text(page, ".latest > .judgement"), /⇓ 5050$/);
  assert.ok((await page.locator(".judgement").count()) < 50);
});

test("scripts and programs have colours", async (t) => {
  const walk = await open(t, breadthFirst);
  assert.ok((await all(walk, ".listing .is-keyword")).includes("state"));
  assert.equal(await text(walk, ".listing .is-string"), '"listing.walk"');
  const program = 'function iffy(x) { return x ? "é 😀 return" : 1.5; } iffy(true);';
  const steps = await open(t, ["step", "-t", program]);
  assert.deepEqual(await all(steps, ".after .is-keyword"), ["function", "return"]);
  assert.deepEqual(await all(steps, ".after .is-string"), ['"é 😀 return"']);
  assert.deepEqual(await all(steps, ".after .is-number"), ["1.5", "true"]);
});

test("the lessons fit a phone", async (t) => {
  for (const [name, words] of Object.entries({breadthFirst, rotation, typing})) {
    const page = await open(t, words, {hash: "#step=3", colorScheme: "dark", ...PHONE});
    await shot(page, `${name}-phone`);
    await assertFitsTheWidth(page);
  }
});
