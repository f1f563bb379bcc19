import assert from "node:assert/strict";
import {test} from "node:test";
import {PHONE, assertFitsTheWidth, press, serve, shot, text, visit} from "./harness.js";

const address = await serve();
const box = (page, name) => page.getByRole("textbox", {name, exact: true});
const settled = (page) => page.locator('.viewer[aria-busy="false"]').waitFor();

test("it starts with a walk, and runs the one that is picked", async (t) => {
  const page = await visit(t, address);
  await page.getByText("visit 1 of 13").waitFor();
  await page.getByLabel("Example tree").selectOption("search.tree");
  await page.getByLabel("Predefined walk").selectOption("inorder");
  await settled(page);
  await press(page, "Last");
  assert.equal(await text(page, ".output pre"), "1 3 4 6 7 8 10 13 14");
  await shot(page, "playground");
});

test("an error is marked at its line, and an endless walk leaves it serving", async (t) => {
  const page = await visit(t, address);
  await box(page, "Script").fill("print 1;\nif laef then stop;");
  assert.equal(await text(page, ".faulty"), "✗ 2");
  assert.match(await text(page, ".failure"), /did you mean `leaf`/);
  await shot(page, "playground-error");
  await box(page, "Script").fill("walk to if root then 1 else 0;");
  await page.getByText("visit 1 of 20000").waitFor();
  await box(page, "Script").fill("stop;");
  await page.getByText("visit 1 of 1", {exact: true}).waitFor();
});

test("every stepper steps its examples", async (t) => {
  const page = await visit(t, address);
  await press(page, "Step a program");
  await page.getByText("step 0 of 14").waitFor();
  await press(page, "Next call");
  await shot(page, "playground-steps");
  const steppers = await page.getByLabel("Stepper").locator("option").allTextContents();
  assert.equal(steppers.length, 14);
  for (const stepper of steppers) {
    const [example, result] = {core: ["closure.corelambda", "101"], lambda: ["double.lambda", "6"]}[
      stepper.split("/")[0]
    ] ?? ["iterative.js", "8"];
    await page.getByLabel("Example program").selectOption(example);
    await page.getByLabel("Stepper").selectOption(stepper);
    await settled(page);
    await press(page, "Last");
    assert.equal(await text(page, ".result"), `Result: ${result}`, stepper);
  }
});

test("a link holds the text and the step", async (t) => {
  const page = await visit(t, address, {permissions: ["clipboard-read", "clipboard-write"]});
  await press(page, "Step a program");
  await box(page, "Program").fill('"é&#" + "=" + "!";');
  await page.getByText("step 0 of 2").waitFor();
  await press(page, "Next");
  await press(page, "Copy link");
  await page.getByText("Copied.").waitFor();
  const other = await visit(t, await page.evaluate(() => navigator.clipboard.readText()));
  await other.getByText("step 1 of 2").waitFor();
  assert.equal(await box(other, "Program").inputValue(), '"é&#" + "=" + "!";');
});

test("it fits a phone", async (t) => {
  const page = await visit(t, address, PHONE);
  await settled(page);
  await shot(page, "playground-phone");
  await assertFitsTheWidth(page);
});
