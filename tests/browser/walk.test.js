import assert from "node:assert/strict";
import {test} from "node:test";
import {HOSTILE, PHONE, assertFitsTheWidth, open, press, shot, text} from "./harness.js";

const toString = ["trace", "toString", "examples/arithmetic.tree"];
const node = (page, caption) => page.locator(".node").getByText(caption, {exact: true});

test("the player moves by buttons, keys, the slider and the address", async (t) => {
  const page = await open(t, toString, {hash: "#step=5"});
  assert.equal(await text(page, ".counter"), "visit 5 of 13");
  for (const [button, visit] of [
    ["Next", 6],
    ["Back", 5],
    ["Last", 13],
    ["Next", 13],
    ["First", 1],
  ]) {
    await page.getByRole("button", {name: button, exact: true}).click({force: true});
    assert.equal(await text(page, ".counter"), `visit ${visit} of 13`);
  }
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  assert.match(page.url(), /#step=12$/);
  await page.getByRole("slider").fill("3");
  await press(page, "Play");
  await page.getByText("visit 4 of 13").waitFor();
  await press(page, "Pause");
  await page.evaluate(() => (location.hash = "#step=9"));
  await page.getByText("visit 9 of 13").waitFor();
});

test("a visit shows the walker, its path, join points, lines and output", async (t) => {
  const page = await open(t, toString, {hash: "#step=9"});
  await shot(page, "walk");
  assert.equal(await text(page, ".walker"), "+");
  assert.equal(await page.locator(".move").count(), 8);
  assert.deepEqual(await page.locator(".chip.holds").allTextContents(), ["✓ up"]);
  assert.match((await page.locator(".line.ran").allTextContents()).at(-1), /print "\)"/);
  assert.equal(await text(page, ".output pre"), "-(132, *(+(6, 4)");
});

test("the tree changes when a node is replaced, and changes back", async (t) => {
  const page = await open(t, ["trace", "simplify", "-t", "+(*(x, 1), y)"], {hash: "#step=6"});
  assert.deepEqual((await page.locator(".node").allTextContents()).sort(), ["+", "x", "y"]);
  await press(page, "Back");
  assert.equal(await page.locator(".node").count(), 5);
});

test("state is shown, in the dark too", async (t) => {
  const page = await open(t, ["trace", "count", "examples/search.tree"], {
    hash: "#step=10",
    colorScheme: "dark",
  });
  await shot(page, "walk-dark");
  assert.equal(await text(page, ".state pre"), "nodes = 6");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await press(page, "Light or dark");
  assert.notEqual(await background(), dark);
});

test("the quiz says why an answer is wrong or right", async (t) => {
  const page = await open(t, ["trace", "skipPlus", "examples/arithmetic.tree"], {hash: "#step=4"});
  await press(page, "Path quiz");
  await node(page, "6").click();
  assert.match(await text(page, ".wrong"), /one branch at a time/);
  await node(page, "+").click();
  assert.match(await text(page, ".right"), /goes on to child 1/);
  await node(page, "6").click();
  await shot(page, "quiz");
  assert.match(await text(page, ".wrong"), /Line 4 ran/);
  await node(page, "*").click();
  assert.equal(await text(page, ".counter"), "visit 6 of 9");
  await press(page, "Last");
  await press(page, "The walk ends here");
  assert.match(await text(page, ".right"), /stepped off the root/);
});

test("a failure is shown at its visit", async (t) => {
  const page = await open(
    t,
    ["trace", "-e", 'if value == "c" then fail "no c";', "-t", "a(b, c)"],
    {hash: "#step=99"},
  );
  assert.match(await text(page, ".failure"), /no c/);
});

test("labels and scripts stay text", async (t) => {
  const page = await open(t, ["trace", "-e", `print "${HOSTILE}";`, "-t", 'f("</script><b>x")']);
  assert.equal(await text(page, ".output pre"), HOSTILE);
  assert.equal(await text(page, ".node.leaf"), '"</script><b>x"');
  assert.equal(await page.locator("img, b").count(), 0);
});

test("a huge tree shows the part around the walker", async (t) => {
  const tree = `${"f(".repeat(2000)}g(${"x, ".repeat(2000)}y)${")".repeat(2000)}`;
  const page = await open(t, ["trace", "count", "-t", tree], {hash: "#step=6002"});
  assert.equal(await text(page, ".walker"), "y");
  assert.ok((await page.locator(".node").count()) < 400);
});

test("it fits a phone", async (t) => {
  const page = await open(t, ["trace", "inorder", "examples/search.tree"], {
    hash: "#step=8",
    ...PHONE,
  });
  await shot(page, "walk-phone");
  await assertFitsTheWidth(page);
});
