// The view of a walk: its tree, join points, script, output and state at each visit. The join
// points are `down`, `up` and `leaf`, and `root` is shown beside them.
//
// A recording has only the first tree, and each visit's move and replacement. `replay` follows them
// with a zipper, so that the tree at any visit can be had without keeping a copy for each.

import {failureView, fill, html, panel, reveal, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {ScriptView} from "../frame/script.js";
import {orderQuestions} from "./order.js";
import {PathQuiz, whyItMoved} from "./quiz.js";
import {RowsView} from "./rows.js";
import {SHOWN_OUTPUT} from "../steps/story.js";
import {TreeQuiz} from "../trees/quiz.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";

/** @typedef {import("../trees/tidy.js").Tree} Tree */
/** @typedef {import("../types.js").WalkRecording} WalkRecording */

/**
 * A zipper: a node, with the way back to the root. `above` is the cursor at the parent, as it was
 * on the way down. A replaced node is put into its parent only when the cursor ascends.
 * @typedef {{node: Tree, branch: number, depth: number, above: Cursor | null}} Cursor
 */

/** @param {WalkRecording} recording */
export function walkView(recording) {
  const {visits, error} = recording;
  const replayed = replay(recording);
  const tree = new TreeView();
  const script = new ScriptView(recording.files);
  const joinPoints = html("div", {class: "join-points"});
  const story = html("div", {class: "story", "aria-live": "polite"});
  const [output, state] = [html("pre", {tabindex: 0}), html("pre", {tabindex: 0})];
  const go = (/** @type {number} */ number) => player.go(number);
  const [pathQuiz, orderQuiz] = [new PathQuiz(go), new TreeQuiz(go)];
  const pathAt = (/** @type {number} */ index) => unzipped(replayed[index].cursor).path;
  const questionAt = orderQuestions(recording, (index) => replayed[index].found.caption, pathAt);
  const rows = new RowsView(visits, (number) => pathAt(number - 1));

  // A variable that is shown as a row is left out of the state.
  const variables = (/** @type {import("../types.js").Visit} */ {state}) =>
    state.filter(([name]) => !rows.names.has(name));

  /** @type {Player} */
  const player = new Player(1, visits.length, (number) => {
    const visit = visits[number - 1];
    const {found, cursor} = replayed[number - 1];
    const {root, path} = unzipped(cursor);
    const arity = cursor.node.children.length;
    const moves = visits.slice(0, number - 1).flatMap(({to, jump}) => jump ?? to ?? []);
    const question = orderQuiz.on ? questionAt?.(number - 1) : undefined;
    const pick = orderQuiz.on
      ? orderQuiz.ask(number, question)
      : pathQuiz.on
        ? pathQuiz.ask(number, visit, path, arity)
        : undefined;
    // The rows are hidden until a question has been tried, since the first cell is the answer.
    rows.element.classList.toggle("concealed", Boolean(question && !orderQuiz.wasTried(question)));
    tree.draw({tree: root, path, moves, pick, kindOf: rows.show(number, pathQuiz.on)});
    // A predefined helper is shown only if it chose the move.
    const isShown = (/** @type {number} */ file) =>
      !recording.files[file].isHelper || file === visit.chosenAt?.[0];
    script.show(visit.lines.filter(([file]) => isShown(file)));

    const holding = {
      down: visit.from === 0,
      up: visit.from >= found.children.length,
      leaf: found.children.length === 0,
      root: !cursor.above,
    };
    const chip = (/** @type {[string, boolean]} */ [name, holds]) =>
      html("span", {class: holds ? "chip holds" : "chip"}, `${holds ? "✓" : "✗"} ${name}`);
    fill(
      joinPoints,
      html("span", {class: "chip from"}, `from = ${visit.from}`),
      Object.entries(holding).map(chip),
    );
    const replaced = visit.replacement !== null && `The node ${found.caption} is replaced. `;
    const told = html("p", {}, replaced, !pathQuiz.on && !orderQuiz.on && whyItMoved(visit, arity));
    fill(story, error && number === visits.length ? failureView(error) : told);

    const earlier = visits
      .slice(0, number - 1)
      .map((each) => each.output)
      .join("");
    fill(output, earlier.slice(-SHOWN_OUTPUT), visit.output && html("ins", {}, visit.output));
    reveal(output, output.querySelector("ins"));
    const before = new Map(visits[number - 2]?.state);
    const line = (/** @type {string[]} */ [name, value]) =>
      html(
        "div",
        {},
        `${name} = `,
        before.size && before.get(name) !== value ? html("ins", {}, value) : value,
      );
    fill(state, variables(visit).map(line));
    return `visit ${number} of ${visits.length}`;
  });

  const quizzes = Object.entries(
    questionAt ? {Quiz: orderQuiz, "Path quiz": pathQuiz} : {Quiz: pathQuiz},
  );
  /** @type {HTMLElement[]} */
  const tools = quizzes.map(([label, chosen]) =>
    toggle(label, (on) => {
      quizzes.forEach(([, quiz], index) => {
        quiz.element.hidden = !on || quiz !== chosen;
        tools[index].ariaPressed = String(quiz.on);
      });
      player.go(player.position);
    }),
  );
  const side = html(
    "div",
    {class: "column side"},
    script.element,
    visits.some((visit) => visit.output) && panel("output", "Output", output),
    visits.some((visit) => variables(visit).length) && panel("state", "State", state),
  );
  const headline = html("div", {class: "headline"}, story, pathQuiz.element, orderQuiz.element);
  const main = html("section", {class: "panel drawn"}, joinPoints, tree.element, rows.element);
  return {player, tools, element: html("div", {class: "stage board walk"}, headline, main, side)};
}

/**
 * For each visit, the node as it was found, and the cursor there after any replacement.
 * @param {WalkRecording} recording
 */
function replay({nodes, root, visits}) {
  const trees = treesOf(nodes);
  /** @type {Cursor} */
  let cursor = {node: trees[root ?? 0], branch: 0, depth: 0, above: null};
  return visits.map(({replacement, to, jump, ending}) => {
    const found = cursor.node;
    if (replacement !== null) cursor = {...cursor, node: trees[replacement]};
    const visited = {found, cursor};
    if (!ending && to !== null) cursor = to === 0 ? ascended(cursor) : descended(cursor, to);
    if (jump) {
      while (cursor.depth > jump.depth) cursor = ascended(cursor);
      cursor = jump.branches.reduce(descended, cursor);
    }
    return visited;
  });
}

/** @type {(cursor: Cursor, branch: number) => Cursor} */
function descended(cursor, branch) {
  return {node: cursor.node.children[branch - 1], branch, depth: cursor.depth + 1, above: cursor};
}

/**
 * The cursor at the parent, which is copied if this child was replaced.
 * @type {(cursor: Cursor) => Cursor}
 */
function ascended(cursor) {
  const {node, branch, above} = cursor;
  if (!above || above.node.children[branch - 1] === node) return above ?? cursor;
  return {...above, node: {...above.node, children: above.node.children.with(branch - 1, node)}};
}

/**
 * The whole tree that a cursor is in, and the cursor's path.
 * @param {Cursor} cursor
 */
function unzipped(cursor) {
  const path = [];
  for (; cursor.above; cursor = ascended(cursor)) path.push(cursor.branch);
  return {root: cursor.node, path: path.reverse()};
}
