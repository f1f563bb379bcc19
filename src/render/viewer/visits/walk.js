// The page for a walk: its tree, join points, script, output and state at each visit.

import {failureView, fill, html, panel, reveal, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {Quiz, reason} from "./quiz.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";

/** @typedef {import("../trees/tidy.js").Tree} Tree */
/** @typedef {import("../types.js").WalkRecording} WalkRecording */

/**
 * Where the walker stands. `above` is where it stood at the parent, which may be out of date.
 * @typedef {{node: Tree, branch: number, above: Stand | null}} Stand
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
  const quiz = new Quiz((number) => player.go(number));

  const player = new Player(1, visits.length, (number) => {
    const [visit, {found, left}] = [visits[number - 1], stands[number - 1]];
    const [{root, path}, arity] = [whole(left), left.node.children.length];
    const moves = visits.slice(0, number - 1).flatMap(({to}) => to ?? []);
    const pick = quiz.on ? quiz.ask(number, visit, path, arity) : undefined;
    tree.draw({tree: root, path, moves, start: [], pick});
    script.show(visit.lines);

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
    const told = html("p", {}, replaced, !quiz.on && reason(visit, arity));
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
    fill(state, visit.state.map(line));
    return `visit ${number} of ${visits.length}`;
  });

  const quizButton = toggle("Quiz", (on) => {
    [quiz.on, quiz.element.hidden] = [on, !on];
    player.go(player.position);
  });
  const side = html(
    "div",
    {class: "column"},
    panel("script", script.heading, script.element),
    visits.some((visit) => visit.output) && panel("output", "Output", output),
    visits.some((visit) => visit.state.length) && panel("state", "State", state),
  );
  const main = html(
    "div",
    {class: "column"},
    html("section", {class: "panel grows"}, joinPoints, tree.element, story, quiz.element),
  );
  return {player, tools: [quizButton], element: html("div", {class: "stage walk"}, main, side)};
}

/**
 * For each visit, the node as it was found, and where the walker stood when the body had run.
 * @param {WalkRecording} recording
 */
function replay({nodes, root, visits}) {
  const trees = treesOf(nodes);
  /** @type {Stand} */
  let stand = {node: trees[root ?? 0], branch: 0, above: null};
  return visits.map(({replacement, to, ending}) => {
    const found = stand.node;
    const left = replacement === null ? stand : {...stand, node: trees[replacement]};
    stand =
      ending || to === null
        ? left
        : to === 0
          ? ascended(left)
          : {node: left.node.children[to - 1], branch: to, above: left};
    return {found, left};
  });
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

/** The files of a script in which lines ran, with those lines marked. */
class ScriptView {
  heading = html("span", {}, "Script", html("span", {class: "aside"}, "▹ tested, ▶ done"));
  element = html("div", {class: "listing", tabindex: 0});
  /** @type {Map<number, HTMLElement>} */
  #listings = new Map();

  /** @param {WalkRecording["files"]} files */
  constructor(files) {
    this.files = files;
  }

  /** @param {import("../types.js").Line[]} lines */
  show(lines) {
    const shown = [...new Set([0, ...lines.map(([file]) => file)])].map((file) =>
      this.#listing(file),
    );
    const scrolled = this.element.scrollTop;
    for (const line of this.element.querySelectorAll(".ran")) line.classList.remove("ran", "acted");
    fill(this.element, shown);
    this.element.scrollTop = scrolled;
    // Each listing starts with the file's name, so line n is its child n.
    const ran = lines.map(([file, number, acted]) => {
      const line = this.#listing(file).children[number];
      line?.classList.add("ran", acted ? "acted" : "ran");
      return line;
    });
    reveal(
      this.element,
      ran.findLast((line) => line?.parentElement === shown[0]),
    );
  }

  /** @param {number} file */
  #listing(file) {
    const {name, text} = this.files[file];
    // A script's tests are not part of its walk.
    const lines = () =>
      text.replace(/(\s*^test "[^\n]*\{\n(?: [^\n]*\n|\n)*\})*\s*$(?![^])/m, "").split("\n");
    const listing =
      this.#listings.get(file) ??
      html(
        "div",
        {},
        html("h3", {}, name),
        lines().map((line, index) => html("div", {class: "line", "data-number": index + 1}, line)),
      );
    this.#listings.set(file, listing);
    return listing;
  }
}
