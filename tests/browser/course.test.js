// The pages of the lessons on trees: what they show, and their quizzes.

import assert from "node:assert/strict";
import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {test} from "node:test";
import {HOSTILE, PHONE, folder, open, press, serve, shot, text, visit} from "./harness.js";

const node = (page, caption) => page.locator(".node").getByText(caption, {exact: true}).first();
const all = (page, selector) => page.locator(`${selector}:visible`).allTextContents();
const STILL = {reducedMotion: "reduce"};

/** The numbers from 1, in an order that looks random. */
const scattered = (count) => Array.from({length: count}, (_, at) => ((at * 17 + 5) % count) + 1);
const sorted = (count) => Array.from({length: count}, (_, at) => at + 1);
const balanced = (keys, at = keys.length >> 1) =>
  keys.length < 2
    ? `${keys[0] ?? "_"}`
    : `${keys[at]}(${balanced(keys.slice(0, at))}, ${balanced(keys.slice(at + 1))})`;
const game = (keys) =>
  keys.length < 2
    ? `${keys[0]}`
    : `n(${game(keys.slice(0, keys.length >> 1))}, ${game(keys.slice(keys.length >> 1))})`;

/** The command of each lesson, for a tree of about so many nodes. */
function lessons(count) {
  const [keys, tree] = [`keys=[${scattered(count)}]`, balanced(sorted(count))];
  const [heap, jumble] = [sorted, scattered].map((make) => [
    "--from",
    "levels",
    "-t",
    `[${make(count)}]`,
  ]);
  const words = scattered(count >> 1).map((number) => `w${(number * 7).toString(4)}`);
  const letters = scattered(count >> 1).map((number) =>
    number.toString(36).repeat(1 + (number % 4)),
  );
  return [
    ...["bst", "avl", "redBlack", "btree", "heap"].map((it) => [
      "run",
      `${it}/insert`,
      "--arg",
      keys,
      "-t",
      "_",
    ]),
    ...["bst", "avl"].map((it) => ["run", `${it}/delete`, "--arg", keys, "-t", tree]),
    ["run", "heap/pop", ...heap],
    ["run", "heap/build", ...jumble],
    ["run", "heap/sort", ...jumble],
    ["run", "trie/insert", "--arg", `keys=[${words}]`, "-t", "_"],
    ["run", "huffman", "--arg-text", `text=${letters.join("")}`],
    [
      "run",
      "rebuild",
      "--arg",
      `preorder=[${tree.match(/\d+/g)}]`,
      "--arg",
      `inorder=[${sorted(count)}]`,
    ],
    ["run", "recursive", "--arg", "order=post", "-t", tree],
    ["run", "alphaBeta", "-t", game(scattered(count >> 1))],
    ["trace", "inorder", "-t", tree],
    ["trace", "breadthFirst", "-t", tree],
  ];
}

/** Tries node after node on each question. It counts the questions, and the verdicts with no reason. */
function playByTrial(most) {
  const counts = {questions: 0, unexplained: 0, unanswerable: 0};
  const nodes = () => document.querySelectorAll(".node[role=button]");
  const quiz = document.querySelector(".quiz:not([hidden])");
  while (
    !quiz.textContent.includes("That was the last question") &&
    counts.unanswerable === 0 &&
    counts.questions < most
  ) {
    quiz.querySelector("button")?.click();
    if (nodes().length === 0) continue;
    counts.questions++;
    let at = 0;
    do {
      nodes()[at++].dispatchEvent(new Event("click"));
      if (/It is not \S+\. *$/.test(quiz.querySelector(".wrong")?.textContent))
        counts.unexplained++;
    } while (quiz.querySelector(".wrong") && at < nodes().length);
    if (!quiz.querySelector(".right")) counts.unanswerable++;
  }
  return counts;
}

/** Whether the whole tree shows, nothing scrolls, and no panel is larger than the tree's. */
function layout() {
  const [canvas, page] = [document.querySelector(".canvas"), document.documentElement];
  const area = (element) => element.offsetWidth * element.offsetHeight;
  return {
    fits: canvas.scrollWidth <= canvas.clientWidth && canvas.scrollHeight <= canvas.clientHeight,
    isWhole: page.scrollWidth <= page.clientWidth && page.scrollHeight <= page.clientHeight,
    isLargest: area(canvas) > area(document.querySelector(".side")),
  };
}

for (const count of [7, 40]) {
  test(`every lesson on ${count} nodes fits every screen, and each question has an answer`, async (t) => {
    for (const words of lessons(count)) {
      const page = await open(t, words, {hash: "#step=9999", ...STILL});
      for (const viewport of [
        {width: 640, height: 400},
        PHONE.viewport,
        {width: 1280, height: 720},
      ]) {
        await page.setViewportSize(viewport);
        await page.evaluate(
          () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))),
        );
        await shot(page, `${words[1].replace("/", "-")}-${count}-${viewport.width}`);
        assert.deepEqual(
          await page.evaluate(layout),
          {fits: true, isWhole: true, isLargest: true},
          `${words[1]} at ${viewport.width}`,
        );
      }
      await press(page, "First");
      await press(page, "Quiz");
      const {questions, ...faults} = await page.evaluate(playByTrial, count === 7 ? Infinity : 3);
      assert.ok(questions > 1, words[1]);
      assert.deepEqual(faults, {unexplained: 0, unanswerable: 0}, words[1]);
      await page.close();
    }
  });
}

test("an AVL tree shows its balance, but not while it asks where to rotate", async (t) => {
  const page = await open(t, ["run", "avl/insert", "--arg", "keys=2", "-t", "3(1, _)"], {
    hash: "#step=2",
    ...STILL,
  });
  assert.equal(await page.title(), "AVL tree: insert 2 · Sitta");
  assert.deepEqual(await all(page, ".note"), ["−2!", "+1", "0"]);
  assert.deepEqual(await all(page, ".line.acted"), ["  if node is empty: put key here"]);
  await press(page, "Quiz");
  assert.match(await text(page, ".quiz"), /Where is the next rotation/);
  assert.equal(await page.locator(".note, .coloured").count(), 0);
  await node(page, "3").click();
  assert.match(
    await text(page, ".wrong"),
    /If its higher child leans inwards, that child goes first\.$/,
  );
  assert.equal((await all(page, ".note")).length, 3);
  await node(page, "1").click();
  assert.match(await text(page, ".right"), /first rotate left at 1/);
  assert.equal(await text(page, ".counter"), "step 3 of 4");
});

test("where a key goes is asked before the way there, and can be answered by keyboard", async (t) => {
  const page = await open(
    t,
    ["run", "bst/insert", "--arg", "keys=5", "examples/search.tree"],
    STILL,
  );
  await press(page, "Quiz");
  assert.match(await text(page, ".quiz"), /Where does 5 go/);
  await page.locator(".canvas").focus();
  for (const key of ["Tab", "ArrowDown", "ArrowDown", "ArrowRight", "ArrowDown", "Enter"])
    await page.keyboard.press(key);
  assert.match(await text(page, ".right"), /5 is greater than 4/);
  assert.equal(await text(page, ".counter"), "step 4 of 4");
});

test("the quiz on inorder asks for the next node in inorder", async (t) => {
  const page = await open(t, ["trace", "inorder", "examples/search.tree"]);
  assert.equal(await page.locator(".state").count(), 0);
  await press(page, "Quiz");
  await node(page, "3").click();
  assert.match(await text(page, ".wrong"), /after its first child and before the others/);
  for (const key of ["1", "3", "4", "6", "7", "8"]) {
    await node(page, key).click();
    assert.equal(await text(page, ".right"), `✓ Right. ${key} is printed next.`);
  }
});

test("a queue is hidden while the quiz asks what leaves it", async (t) => {
  const page = await open(t, ["trace", "breadthFirst", "examples/search.tree"], {hash: "#step=2"});
  await press(page, "Quiz");
  assert.deepEqual(await all(page, ".cells li"), []);
  await node(page, "6").click();
  assert.match(await text(page, ".wrong"), /waits in the queue, but not at its front/);
  assert.deepEqual(await all(page, ".cells li"), ["10", "1", "6"]);
});

test("a heap has its array, and the script is one click away", async (t) => {
  const page = await open(t, ["run", "heap/pop", "examples/heap.tree"]);
  const cells = () => all(page, ".queues > :first-child li");
  assert.deepEqual(await cells(), ["2", "4", "3", "9", "7", "8"]);
  await press(page, "Last");
  assert.deepEqual(await cells(), ["3", "4", "8", "9", "7"]);
  assert.equal(await page.locator(".script").isVisible(), false);
  await press(page, "Script");
  assert.match(await text(page, ".script"), /walk pop/);
  assert.equal(await page.locator(".pseudocode").isVisible(), false);
});

test("a tree can be zoomed, played faster, and shown alone", async (t) => {
  const page = await open(t, lessons(40)[1], {hash: "#step=150&view=tree"});
  assert.deepEqual(await all(page, ":is(h1, .side)"), []);
  await press(page, "Zoom in");
  assert.equal((await page.evaluate(layout)).fits, false);
  await press(page, "Zoom out");
  assert.equal((await page.evaluate(layout)).fits, true);
  await page.clock.install();
  await page.getByLabel("Speed").selectOption("4");
  await page.clock.pauseAt(Date.now() + 60_000);
  await press(page, "Play");
  await page.clock.runFor(1250);
  assert.match(await text(page, ".counter"), /^step 154 /);
});

test("a call has no value in the call tree before it returns", async (t) => {
  const page = await open(t, ["step", "examples/factorial.js"]);
  assert.doesNotMatch(await text(page, ".calls"), /=/);
  await press(page, "Last");
  assert.match(await text(page, ".calls"), /factorial\(3\) = 6/);
});

test("all that a lesson says stays text", async (t) => {
  const script = join(folder, "hostile.walk");
  const words = JSON.stringify(HOSTILE);
  writeFileSync(
    script,
    `
    function look(x) = {cells: [${words}], note: ${words}, edge: ${words}};
    if start { emit title: ${words}; emit code: ${words}; emit style: look; emit row: [${words}]; }
    if leaf then emit {rule: "R", line: 1, ask: ${words}};`,
  );
  const page = await open(t, ["run", script, "-t", "a(b)"]);
  await press(page, "Quiz");
  for (const selector of ["h1", ".quiz strong", ".pseudocode .line"])
    assert.equal(await text(page, selector), HOSTILE);
  assert.equal(await page.locator("img").count(), 0);
});

test("in the playground, keys go in and out of the tree as it stands", async (t) => {
  const page = await visit(t, await serve(), STILL);
  await page.getByLabel("Predefined walk").selectOption("avl/insert");
  const operate = async (keys, button, title) => {
    await page.getByLabel("Key", {exact: true}).fill(keys);
    await press(page, button);
    await page.getByRole("heading", {name: title}).waitFor();
  };
  await page.getByRole("heading", {name: "AVL tree: insert 5, 12, 11"}).waitFor();
  await operate("9", "Insert", "AVL tree: insert 9");
  await operate("20 21", "Insert", "AVL tree: insert 20, 21");
  await operate("8", "Delete", "AVL tree: delete 8");
  assert.equal(
    await page.getByLabel("Tree", {exact: true}).inputValue(),
    "8(3(1, 6), 10(9, 20(_, 21)))",
  );
  await press(page, "Last");
  await shot(page, "playground-keys");
  assert.equal(await node(page, "8").count(), 0);
});

test("the key box loses no key that is typed quickly, and keeps the quiz on", async (t) => {
  const page = await visit(t, await serve(), STILL);
  const [key, tree] = ["Key", "Tree"].map((name) => page.getByLabel(name, {exact: true}));
  const insert = async (typed) => {
    await key.fill(typed);
    await key.press("Enter");
    await page.getByRole("heading", {name: `AVL tree: insert ${typed}`, exact: true}).waitFor();
  };
  await page.getByLabel("Predefined walk").selectOption("avl/insert");
  await tree.fill("8(3(1, 9), 10)");
  await page.locator(".failure", {hasText: "not a search tree"}).waitFor();
  await tree.fill("_");
  await page.locator(".failure").waitFor({state: "hidden"});
  for (const typed of ["1", "2", "3"]) await insert(typed);
  await press(page, "Quiz");
  await insert("4");
  assert.equal(await tree.inputValue(), "2(1, 3)");
  assert.match(await text(page, ".quiz:not([hidden])"), /Where does 4 go/);
});

test("a cut-off is not given away by hiding α and β", async (t) => {
  const words = ["run", "alphaBeta", "-t", "a(b(3, 12), c(2, 4, 6))"];
  const page = await open(t, words, {hash: "#step=4", ...STILL});
  await press(page, "Quiz");
  assert.ok((await all(page, ".note")).includes("Min α=3, β=2"));
  await node(page, "c:2").click();
  assert.match(await text(page, ".right"), /cut off/);
});

test("a tie is settled in the question, and two equal keys are told apart", async (t) => {
  const words = ["run", "heap/pop", "-t", "1(3(4, 5), 3(6, 7))"];
  const page = await open(t, words, {hash: "#step=1", ...STILL});
  await press(page, "Quiz");
  assert.match(await text(page, ".quiz"), /In a tie, take the left/);
  const equal = await page.locator(".node").getByText("3", {exact: true}).all();
  const lefts = await Promise.all(equal.map(async (each) => (await each.boundingBox()).x));
  await equal[lefts.indexOf(Math.max(...lefts))].click();
  assert.match(await text(page, ".wrong"), /It is not that 3\./);
});
