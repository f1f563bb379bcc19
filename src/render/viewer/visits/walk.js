// The page for a walk: its tree, join points, script, output and state at each visit.

import {failureView, fill, html, panel, reveal, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {ScriptView} from "../frame/script.js";
import {orderQuestions} from "./order.js";
import {PathQuiz, reason} from "./quiz.js";
import {RowsView} from "./rows.js";
import {TreeQuiz} from "../trees/quiz.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";

/** @typedef {import("../trees/tidy.js").Tree} Tree */
/** @typedef {import("../types.js").WalkRecording} WalkRecording */

/**
 * Where the walker stands. `above` is where it stood at the parent, which may be out of date.
 * @typedef {{node: Tree, branch: number, depth: number, above: Stand | null}} Stand
 */

/** @param {WalkRecording} recording */
export function walkView(recording) {
  const {visits, error} = recording;
  const stands = replay(recording);
  const [tree, script] = [new TreeView(), new ScriptView(recording.files)];
  const [joinPoints, story] = [
    html("div", {class: "join-points"}),
    html("div", {class: "story", "aria-live": "polite"}),
  ];
  const [output, state] = [html("pre", {tabindex: 0}), html("pre", {tabindex: 0})];
  const go = (/** @type {number} */ number) => player.go(number);
  const [pathQuiz, orderQuiz] = [new PathQuiz(go), new TreeQuiz(go)];
  const pathAt = (/** @type {number} */ index) => whole(stands[index].left).path;
  const questionAt = orderQuestions(recording, (index) => stands[index].found.caption, pathAt);
  const rows = new RowsView(visits, (number) => pathAt(number - 1));

  const variables = (/** @type {import("../types.js").Visit} */ {state}) =>
    state.filter(([name]) => !rows.names.has(name));

  /** @type {Player} */
  const player = new Player(1, visits.length, (number) => {
    const [visit, {found, left}] = [visits[number - 1], stands[number - 1]];
    const [{root, path}, arity] = [whole(left), left.node.children.length];
    const moves = visits.slice(0, number - 1).flatMap(({to, jump}) => jump ?? to ?? []);
    const question = orderQuiz.on ? questionAt?.(number - 1) : undefined;
    const pick = orderQuiz.on
      ? orderQuiz.ask(number, question, false)
      : pathQuiz.on
        ? pathQuiz.ask(number, visit, path, arity)
        : undefined;
    // The first cell of a queue is the answer.
    rows.element.classList.toggle("concealed", Boolean(question && !orderQuiz.wasTried(question)));
    tree.draw({tree: root, path, moves, pick, kindOf: rows.show(number, pathQuiz.on)});
    // A predefined helper is shown only if it chose the move.
    script.show(visit.lines.filter(([file]) => !recording.files[file].isHelper || file === visit.chosenAt?.[0]));

    const holding = {
      down: visit.from === 0,
      up: visit.from >= found.children.length,
      leaf: found.children.length === 0,
      root: !left.above,
    };
    const chip = (/** @type {[string, boolean]} */ [name, holds]) =>
      html("span", {class: holds ? "chip holds" : "chip"}, `${holds ? "✓" : "✗"} ${name}`);
    fill(
      joinPoints,
      html("span", {class: "chip from"}, `from = ${visit.from}`),
      Object.entries(holding).map(chip),
    );
    const replaced = visit.replacement !== null && `The node ${found.caption} is replaced. `;
    const told = html("p", {}, replaced, !pathQuiz.on && !orderQuiz.on && reason(visit, arity));
    fill(story, error && number === visits.length ? failureView(error) : told);

    const earlier = visits
      .slice(0, number - 1)
      .map((each) => each.output)
      .join("");
    fill(output, earlier.slice(-20_000), visit.output && html("ins", {}, visit.output));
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

  const quizzes = Object.entries(questionAt ? {Quiz: orderQuiz, "Path quiz": pathQuiz} : {Quiz: pathQuiz});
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
 * For each visit, the node as it was found, and where the walker stood when the body had run.
 * @param {WalkRecording} recording
 */
function replay({nodes, root, visits}) {
  const trees = treesOf(nodes);
  /** @type {Stand} */
  let stand = {node: trees[root ?? 0], branch: 0, depth: 0, above: null};
  return visits.map(({replacement, to, jump, ending}) => {
    const found = stand.node;
    const left = replacement === null ? stand : {...stand, node: trees[replacement]};
    stand = ending || to === null ? left : to === 0 ? ascended(left) : descended(left, to);
    if (jump) {
      while (stand.depth > jump.depth) stand = ascended(stand);
      stand = jump.branches.reduce(descended, stand);
    }
    return {found, left};
  });
}

/** @type {(stand: Stand, branch: number) => Stand} */
function descended(stand, branch) {
  return {node: stand.node.children[branch - 1], branch, depth: stand.depth + 1, above: stand};
}

/** @type {(stand: Stand) => Stand} */
function ascended(stand) {
  const {node, branch, above} = stand;
  if (!above || above.node.children[branch - 1] === node) return above ?? stand;
  return {...above, node: {...above.node, children: above.node.children.with(branch - 1, node)}};
}

/** @param {Stand} stand */
function whole(stand) {
  const path = [];
  for (; stand.above; stand = ascended(stand)) path.push(stand.branch);
  return {root: stand.node, path: path.reverse()};
}
