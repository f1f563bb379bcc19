// Each test runs against both playgrounds: the server's, and the one that is a file.

import assert from "node:assert/strict";
import {readFileSync} from "node:fs";
import {join} from "node:path";
import {test} from "node:test";
import {pathToFileURL} from "node:url";
import {
  HOSTILE,
  PHONE,
  assertFitsTheWidth,
  builtPage,
  folder,
  press,
  serve,
  shot,
  text,
  visit,
} from "./harness.js";

const addresses = {server: await serve(), file: builtPage()};
const box = (page, name) => page.getByRole("textbox", {name, exact: true});
const menu = (page, name) => page.getByRole("combobox", {name, exact: true});
const settled = (page) => page.locator('.viewer[aria-busy="false"]').waitFor();
const choices = (page, name) => menu(page, name).locator("option:not([hidden])").allTextContents();
const failure = (page, words) => page.locator(".failure", {hasText: words}).waitFor();
const markedLines = (page, mark) =>
  page
    .locator(`.rows > .${mark}`)
    .evaluateAll((rows) => rows.map((row) => [...row.parentNode.children].indexOf(row) + 1));

function both(name, body, options) {
  for (const [kind, address] of Object.entries(addresses)) {
    test(`${name} (${kind})`, async (t) => {
      const page = await visit(t, address, options);
      await settled(page);
      await body(page, t, kind);
    });
  }
}

/** A run may have one position only, or none. */
async function toEnd(page) {
  await settled(page);
  await page.evaluate(() => document.querySelector('[aria-label="Last"]')?.click());
}

async function last(page, selector) {
  await toEnd(page);
  return text(page, selector);
}

async function stepProgram(page, program) {
  await press(page, "Step a program");
  await box(page, "Program").fill(program);
}

async function openFile(page, what, name, buffer) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, `Open a ${what} from a file`),
  ]);
  await chooser.setFiles({name, mimeType: "text/plain", buffer: Buffer.from(buffer)});
}

async function download(page, what) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    press(page, `Download the ${what}`),
  ]);
  const path = join(folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

both("it starts with a walk, and runs the one that is picked", async (page) => {
  await page.getByText("visit 1 of 13").waitFor();
  await menu(page, "Example tree").selectOption("search.tree");
  await menu(page, "Predefined walk").selectOption("inorder");
  assert.equal(await last(page, ".output pre"), "1 3 4 6 7 8 10 13 14");
  await shot(page, "playground");
});

both("the script is shown once, in colour, with the lines that ran", async (page) => {
  await box(page, "Script").fill("// 𝔸 note\nif leaf then print 1;\nelse print 2;");
  await settled(page);
  await page.locator(".rows .is-keyword", {hasText: "then"}).first().waitFor();
  assert.equal(await text(page, ".rows .is-comment"), "// 𝔸 note");
  assert.deepEqual(await markedLines(page, "acted"), [3]);
  assert.ok(await page.locator(".script").isHidden());
});

both("an error is marked at its line, and an endless walk leaves it serving", async (page) => {
  await box(page, "Script").fill("print 1;\nif laef then stop;");
  await failure(page, "did you mean `leaf`");
  assert.deepEqual(await markedLines(page, "faulty"), [2]);
  await shot(page, "playground-error");
  await box(page, "Script").fill("walk to if root then 1 else 0;");
  await page.getByText("visit 1 of 20000").waitFor();
  await box(page, "Script").fill("stop;");
  await page.getByText("visit 1 of 1", {exact: true}).waitFor();
});

both("every lesson runs on its own example", async (page) => {
  for (const lesson of await choices(page, "Predefined walk")) {
    await menu(page, "Predefined walk").selectOption(lesson);
    await toEnd(page);
    assert.deepEqual(await page.locator(".failure").allTextContents(), [], lesson);
  }
});

both("every stepper steps its examples", async (page) => {
  await press(page, "Step a program");
  await page.getByText("step 0 of 14").waitFor();
  await press(page, "Next call");
  await shot(page, "playground-steps");
  const steppers = await choices(page, "Stepper");
  assert.ok(steppers.length >= 14);
  for (const stepper of steppers) {
    await menu(page, "Stepper").selectOption(stepper);
    const result = {"core/typing": "Int"}[stepper] ?? (stepper.startsWith("core/") ? "101" : "6");
    assert.equal(await last(page, ".result"), `Result: ${result}`, stepper);
  }
});

both(
  "a change to one of the stepper's walks changes the steps, and can be undone",
  async (page) => {
    await stepProgram(page, "3 + 4;");
    await press(page, "Change the stepper");
    await menu(page, "File of the stepper").selectOption("stepper/operators.walk");
    const walk = box(page, "Walk of the stepper");
    const original = await walk.inputValue();
    await walk.fill(original.replace("a.data + b.data", "a.data * b.data"));
    assert.equal(await last(page, ".result"), "Result: 12");
    await shot(page, "playground-changed");
    await walk.fill(`}\n${original}`);
    await failure(page, "stepper/operators.walk, line 1");
    assert.deepEqual(await markedLines(page, "faulty"), [1]);
    await press(page, "Undo changes");
    assert.equal(await last(page, ".result"), "Result: 7");
  },
);

both("a grammar reads the tree, and its error is marked in it", async (page) => {
  await box(page, "Script").fill("if leaf then print value;");
  await menu(page, "Format").selectOption("grammar");
  await box(page, "Tree").fill("ab,c");
  await box(page, "Grammar").fill('list = { word ~ ("," ~ word)* }\nword = { ASCII_ALPHA+ }');
  assert.equal(await last(page, ".output pre"), "abc");
  await box(page, "Grammar").fill("list = { word }\nword = { letter }");
  await failure(page, "letter");
  assert.deepEqual(await markedLines(page, "faulty"), [2]);
});

both(
  "a link holds the texts and the step, and opens in any other copy",
  async (page, t) => {
    await stepProgram(page, `"é&#" + "=" + ${JSON.stringify(HOSTILE)};`);
    await page.getByText("step 0 of 2").waitFor();
    await press(page, "Next");
    await press(page, "Copy link");
    await page.getByText("Copied.").waitFor();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    const [followed, pasted] = [await visit(t, link), await visit(t, builtPage())];
    await box(pasted, "Open a link").fill(link);
    for (const other of [followed, pasted]) {
      await other.getByText("step 1 of 2").waitFor();
      assert.equal(
        await box(other, "Program").inputValue(),
        await box(page, "Program").inputValue(),
      );
    }
  },
  {permissions: ["clipboard-read", "clipboard-write"]},
);

both("a link that the first release made still opens", async (page) => {
  await page.goto(
    page
      .url()
      .replace(
        /#.*/,
        "#mode=walk&name=listing&script=print+value%3B&arguments=&format=any+format&input=a%28b%29&step=2",
      ),
  );
  await page.getByText("visit 2 of 3").waitFor();
  assert.equal(await text(page, ".output pre"), "ab");
});

both("a reload loses nothing, and Back undoes a pick", async (page) => {
  await box(page, "Script").fill("print 7;");
  await menu(page, "Predefined walk").selectOption("mirror");
  await page.goBack();
  await settled(page);
  await stepProgram(page, "1 + 2 + 3;");
  await page.getByText("step 0 of 2").waitFor();
  await press(page, "Next");
  await page.reload();
  await page.getByText("step 1 of 2").waitFor();
  await press(page, "Walk a tree");
  assert.equal(await box(page, "Script").inputValue(), "print 7;");
});

both("it opens files, by their names and in their encodings", async (page) => {
  await openFile(page, "script", "mine.walk", "if leaf then print value;");
  await openFile(page, "tree", "lines.jsonl", Buffer.from('\ufeff"é"\r\n2\r\n', "utf16le"));
  await page.getByText("visit 1 of 5").waitFor();
  assert.equal(await last(page, ".output pre"), "é2");
  await openFile(page, "tree", "photo.png", [137, 80, 0, 0]);
  await page.getByText("photo.png: this is not a text file").waitFor();
  await openFile(page, "tree", "large.json", " ".repeat(300_000));
  await page.getByText(/large.json: .* 256 KiB/).waitFor();
  await press(page, "Step a program");
  await openFile(page, "program", "id.lambda", "(λx. x) 5");
  await page.getByText("step 0 of 1", {exact: true}).waitFor();
  assert.equal(await last(page, ".result"), "Result: 5");
});

both("it downloads the picture, and the page that plays the same run", async (page, t) => {
  assert.match(readFileSync(await download(page, "picture"), "utf8"), /^<svg[^]*>132</);
  await stepProgram(page, "math_random() + 1;");
  const result = await last(page, ".result");
  assert.ok(readFileSync(await download(page, "picture"), "utf8").includes(result.slice(8)));
  const played = await visit(t, pathToFileURL(await download(page, "page")).href);
  await press(played, "Last");
  assert.equal(await text(played, ".result"), result);
  await press(page, "Run again");
  assert.notEqual(await last(page, ".result"), result);
});

both("the clock works", async (page) => {
  const before = Date.now();
  await stepProgram(page, "get_time();");
  const time = Number((await last(page, ".result")).slice(8));
  assert.ok(before <= time && time <= Date.now(), String(time));
});

both("a run that goes too far ends with a message, and the text stays", async (page) => {
  for (const [script, message] of [
    ["function f(n) = if n == 0 then 0 else f(n - 1) + f(n - 1);\nprint f(99);", /Limit/],
    ["function f(n) = 1 + f(n + 1);\nprint f(0);", /Limit/],
    ['state all = [];\nall = all + [repeat("x", 30000000 + length(all))];\nwalk again;', /Limit/],
  ]) {
    await box(page, "Script").fill(script);
    await toEnd(page);
    await failure(page, message);
    assert.equal(await box(page, "Script").inputValue(), script);
    await box(page, "Script").fill("stop;");
    await page.getByText("visit 1 of 1", {exact: true}).waitFor();
  }
});

both(
  "it fits a phone",
  async (page) => {
    await shot(page, "playground-phone");
    await assertFitsTheWidth(page);
  },
  PHONE,
);

test("the server and the file give the same recording for every example", async (t) => {
  const page = await visit(t, addresses.file);
  await settled(page);
  const {examples, lessons} = await page.evaluate(() =>
    JSON.parse(document.getElementById("data").textContent),
  );
  // The page's worker is the one that it makes next, and its answers are caught on their way.
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      postMessage(request) {
        this.addEventListener("message", ({data}) => window.answered(request, data.answer), {
          once: true,
        });
        super.postMessage(request);
      }
    };
  });
  const answers = new Map();
  await page.exposeFunction("answered", (request, answer) => {
    if (typeof request === "string" && JSON.parse(request).mode) answers.set(request, answer);
  });
  await page.reload();
  await settled(page);
  const pick = async (name, choice) => {
    await menu(page, name).selectOption(choice);
    await settled(page);
  };
  const pickEach = async (name) => {
    for (const choice of await choices(page, name)) await pick(name, choice);
  };
  await pickEach("Predefined walk");
  await pick("Predefined walk", "toString");
  await pickEach("Example tree");
  await press(page, "Step a program");
  await pickEach("Example program");
  await pickEach("Stepper");

  assert.ok(answers.size >= examples.length + lessons.length);
  for (const [body, answer] of answers) {
    const served = await fetch(`${addresses.server}run`, {method: "POST", body});
    const recordings = [await served.text(), answer];
    // Where a run is cut short by the clock depends on the machine.
    if (recordings.some((each) => /limit of \d+ seconds/.test(each)))
      t.diagnostic(`too slow: ${body}`);
    else assert.ok(recordings[0] === recordings[1], body);
  }
});
