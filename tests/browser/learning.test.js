// The playground's course, its help, and what its editor does for a newcomer.

import assert from "node:assert/strict";
import {readFileSync, readdirSync} from "node:fs";
import {test} from "node:test";
import {PHONE, assertFitsTheWidth, builtPage, press, serve, shot, text, visit} from "./harness.js";

const address = process.env.SERVED ? await serve() : builtPage();
const box = (page, name) => page.getByRole("textbox", {name, exact: true});
const settled = (page) => page.locator('.viewer[aria-busy="false"]').waitFor();
const all = (page, selector) => page.locator(`${selector}:visible`).allTextContents();
const solutions = new URL("../solutions/", import.meta.url);

async function opened(t, options) {
  const page = await visit(t, address, options);
  await settled(page);
  return page;
}

async function write(page, name, script) {
  await box(page, name).fill(script);
  await settled(page);
}

async function tabTo(page, target) {
  for (let presses = 0; presses < 40; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  assert.fail("the keyboard does not get there");
}

test("the whole course can be done with the keyboard, and its progress is kept", async (t) => {
  const page = await opened(t);
  assert.match(await text(page, "aside > p"), /^A walk is a script/);
  await tabTo(page, page.getByRole("button", {name: "Learn"}));
  await page.keyboard.press("Enter");
  await tabTo(page, box(page, "Your walk"));
  const names = readdirSync(solutions).sort();
  for (const name of names) {
    await page.locator(".report .wrong").first().waitFor();
    await shot(page, `exercise-${name}`);
    await page.keyboard.press("Control+a");
    await page.keyboard.type(readFileSync(new URL(name, solutions), "utf8"));
    await page.getByText("✓ Solved.").waitFor();
    if (name === names.at(-1)) break;
    await page.keyboard.press("Escape");
    await tabTo(page, page.getByRole("button", {name: "Next exercise"}));
    await page.keyboard.press("Enter");
  }
  await page.goto(address);
  await press(page, "Learn");
  const listed = await page.getByLabel("Exercise").locator("option").allTextContents();
  assert.equal(listed.filter((each) => each.endsWith("✓")).length, names.length);
  assert.equal(await box(page, "Your walk").inputValue(), "print value;\n");
});

test("a failing test shows both sides, and plays the walk on its tree", async (t) => {
  const page = await opened(t);
  const tests = 'test "a" { assert ~w(1) on `x` == 1; }\ntest "b" { assert ~w(5) on `p(q)` == 2; }';
  await write(page, "Script", `walk w(n = 0) { return n; }\n${tests}`);
  assert.deepEqual(await all(page, ".report .right"), ["✓ a"]);
  assert.deepEqual(await all(page, ".sides pre"), ["2", "5"]);
  await press(page, "Play it");
  await page.getByRole("heading", {name: "The test “b”"}).waitFor();
  assert.deepEqual(await all(page, ".node"), ["p", "q"]);
  assert.equal(await text(page, ".all-output pre"), "5");
  await press(page, "My tree");
  await page.getByRole("button", {name: "My tree"}).waitFor({state: "hidden"});
  assert.equal(await page.locator(".node").count(), 7);
});

test("a mistake in an exercise is shown in the student's own lines", async (t) => {
  const page = await opened(t);
  await press(page, "Learn");
  for (const unfinished of ["print value", "if down then", "if down {"]) {
    await write(page, "Your walk", unfinished);
    assert.match(await text(page, ".failure"), /line 1,/);
    assert.deepEqual(await all(page, ".report li"), []);
  }
  await write(page, "Your walk", 'print value + " ";');
  assert.deepEqual((await all(page, ".sides pre")).slice(2), ["x", "x␣"]);
});

test("a teacher's exercise goes out as a link", async (t) => {
  const page = await opened(t);
  const exercise =
    '// Exercise: Mine\n// Print `1`.\n// Hint: Easy.\ntest "t" { assert printed(~main on `a`) == "1"; }\n';
  await write(page, "Script", `print 0;\n${exercise}`);
  await page.reload();
  assert.ok(await box(page, "Script").isVisible());
  const student = await visit(t, page.url());
  await student.locator(".report .wrong").waitFor();
  assert.equal(await text(student, ".task"), "Print 1.");
  assert.equal(
    await box(student, "Tree to try").inputValue(),
    await box(page, "Tree").inputValue(),
  );
  await write(student, "Your walk", "print 1;");
  await student.getByText("✓ Solved.").waitFor();
  const later = await student.context().newPage();
  await later.goto(page.url());
  await later.getByText("✓ Solved.").waitFor();
  await press(student, "Whole file");
  assert.equal(await box(student, "Script").inputValue(), `print 1;\n${exercise}`);
});

test("warnings and errors are underlined, and a half-typed script keeps its picture and its step", async (t) => {
  const page = await opened(t);
  await page.getByRole("slider").fill("5");
  await write(page, "Script", 'let n = 0;\nn++;\nif leaf then warn "here";');
  assert.equal(await text(page, ".counter"), "visit 5 of 13");
  assert.match(await text(page, ".report .warning"), /state/);
  assert.ok((await all(page, "u.warning")).includes("132"));
  await write(page, "Script", "stop;");
  await write(page, "Script", 'print "🌳" + laef;');
  assert.deepEqual(await all(page, "u.error"), ["laef"]);
  assert.match(await text(page, ".stale > .failure"), /did you mean `leaf`/);
  assert.equal(await page.locator(".stale [inert] .node").count(), 7);
  await shot(page, "half-typed");
  await write(page, "Script", "if leaf then print value;");
  assert.equal(await text(page, ".counter"), "visit 5 of 13");
  assert.equal(await text(page, ".all-output pre"), "132649");
});

test("the editor indents, closes brackets, toggles comments and completes names", async (t) => {
  const page = await opened(t);
  const [{keyboard}, script] = [page, box(page, "Script")];
  await script.fill("");
  await keyboard.type('if down {\nprint upper("a") + ari');
  await page.getByRole("option", {name: "arity"}).waitFor();
  await shot(page, "completion");
  await keyboard.press("Tab");
  await keyboard.type(";");
  assert.equal(await script.inputValue(), 'if down {\n  print upper("a") + arity;\n}');
  await keyboard.press("Control+/");
  await keyboard.press("Tab");
  assert.match(await script.inputValue(), /\n {4}\/\/ print/);
  await keyboard.press("Control+z");
  await keyboard.press("Control+/");
  assert.match(await script.inputValue(), /\n {2}print/);
  await keyboard.press("Escape");
  await keyboard.press("Tab");
  assert.equal(await script.evaluate((element) => element === document.activeElement), false);
  await script.fill("if leaf{print 1;}");
  await press(page, "Tidy");
  await page.waitForFunction(() =>
    document.querySelector("[aria-label=Script]").value.includes("leaf {"),
  );
});

test("messages name the page's controls, and a list with nulls is offered as levels", async (t) => {
  const page = await opened(t);
  for (const [script, tree, words] of [
    ["walk w(k) { print k; }", "a", /`k=VALUE` in the box for arguments/],
    ["walk to if root then 1 else 0;", "a(b)", /the command line can go further/],
    ["use binary; ~checkBinary;", "[1, 2, 3]", /with the format `levels`/],
    ["use nothingLikeIt;", "a", /the menu of walks/],
  ]) {
    await box(page, "Tree").fill(tree);
    await write(page, "Script", script);
    await page.evaluate(() => document.querySelector('[aria-label="Last"]')?.click());
    assert.match(await text(page, ".failure p"), words);
    assert.doesNotMatch(await text(page, ".failure p"), /--/);
  }
  await box(page, "Script").fill("if down then print value;");
  await write(page, "Tree", "[1, null, 2]");
  await press(page, "Read this list as a binary tree, level by level");
  await page.locator(".all-output pre", {hasText: "1_2"}).waitFor();
});

test("the help has the join points, the statements and the notation", async (t) => {
  const page = await opened(t);
  await press(page, "Help");
  await shot(page, "help");
  for (const words of [
    "from == 0",
    "Ends the visit and takes a branch",
    "holds the place of a missing child",
  ]) {
    assert.ok((await text(page, ".help")).includes(words), words);
  }
  await page.keyboard.press("Escape");
  assert.ok(await page.locator(".help").isHidden());
});

test("on a phone, the picture comes into view when it plays", async (t) => {
  const page = await opened(t, {...PHONE, colorScheme: "dark"});
  await press(page, "Learn");
  await page.locator(".report .wrong").first().waitFor();
  await shot(page, "exercise-phone");
  await assertFitsTheWidth(page);
  await page.getByRole("button", {name: "Play it"}).first().click();
  await page.waitForFunction(() => {
    const {top, bottom} = document.querySelector(".tree").getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight;
  });
  await shot(page, "playing-phone");
});

test("the links of the released playground still open", async (t) => {
  const walk =
    "#mode=walk&name=toString&script=if+up+then+print+value+%2B+%22%C2%B7%22%3B&arguments=&format=any+format&file=&input=f%28a%2C+g%28b%29%29&seed=822507&step=7";
  const steps =
    "#mode=step&using=stepper&file=&input=%28x+%3D%3E+x+*+7%29%286%29%3B&seed=135930&step=2";
  assert.equal(await text(await visit(t, address + walk), ".output pre"), "a·b·g·f·");
  assert.match(await text(await visit(t, address + steps), ".headline"), /6 \* 7 is 42/);
});
