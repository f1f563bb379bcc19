// The page for a stepper: the program before and after each step, or the tree that was searched.

import {failureView, fill, html, panel, reveal, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").StepsRecording} StepsRecording */

/** @param {StepsRecording} recording */
export function stepsView(recording) {
  const {frames, error, value} = recording;
  const count = frames.length - 1;
  const story = html("div", {class: "story headline", "aria-live": "polite"});
  const definition = html("div", {class: "definition", hidden: true});
  const open = (/** @type {number} */ detail) => {
    const close = html("button", {click: () => (definition.hidden = true)}, "Close");
    fill(definition, html("pre", {}, recording.details[detail]), close);
    definition.hidden = false;
  };
  const [before, after] = [new ProgramView("before", open), new ProgramView("after", open)];
  const [search, output] = [new SearchView(recording), html("pre", {tabindex: 0})];

  // An error is a position of its own, after the last step.
  /** @type {Player} */
  const player = new Player(0, count + (error ? 1 : 0), (position) => {
    const frame = frames[Math.min(position, count)];
    const step = position <= count ? frame.step : null;
    before.element.hidden = !step;
    if (step) before.show("Before", frames[position - 1], step.redex ? [step.redex] : [], "mark");
    after.show(
      step ? "After" : position ? "The program when it stopped" : "The program",
      frame,
      step?.result ?? [],
      "ins",
    );
    search.show(position);

    const result =
      position === count &&
      value !== null &&
      html("p", {class: "result"}, "Result: ", html("code", {}, value));
    const told = step
      ? [html("span", {class: "rule"}, step.rule), step.explanation]
      : ["The start. Go on with the right arrow."];
    fill(story, error && position > count ? failureView(error) : html("p", {}, told), result);
    const outputs = frames.slice(0, position + 1).map((each) => each.output);
    if (position === player.last && recording.output) outputs.push(recording.output);
    const latest = position <= count || recording.output ? outputs.pop() : "";
    fill(output, outputs.join("").slice(-20_000), latest ? html("ins", {}, latest) : null);
    output.scrollTop = output.scrollHeight;
    for (const {button, target} of jumps) button.disabled = target(position) === undefined;
    return position > count ? "the error" : `step ${position} of ${count}`;
  });

  const jumps = jumpTargets(frames).map(({label, key, target}) => {
    const click = () => player.go(target(player.position) ?? player.position);
    player.onKey(key, click);
    return {target, button: html("button", {title: `Key: ${key}`, click}, label)};
  });
  const programs = html(
    "div",
    {class: "programs"},
    html("div", {class: "column"}, before.element, after.element),
    search.element,
  );
  const treeButton = toggle("Tree", (on) => {
    search.element.hidden = !on;
    player.go(player.position);
  });
  const hasOutput = recording.output || frames.some((frame) => frame.output);
  const element = html(
    "div",
    {class: "stage steps"},
    story,
    programs,
    definition,
    hasOutput ? panel("output", "Output", output) : null,
  );
  const tools = [
    ...jumps.map(({button}) => button),
    ...(frames[0].tree === null ? [] : [treeButton]),
  ];
  return {player, tools, element};
}

/**
 * The jumps that make sense for these steps. Each target gives the position to go to, if any.
 * @param {Frame[]} frames
 * @returns {{label: string, key: string, target: (position: number) => number | undefined}[]}
 */
function jumpTargets(frames) {
  const ofKind = (/** @type {string} */ kind) =>
    frames.flatMap(({step}, at) => (step?.kind === kind ? [at] : []));
  const [calls, breakpoints] = [ofKind("call"), ofKind("breakpoint")];
  /** @type {(positions: number[]) => (position: number) => number | undefined} */
  const nextOf = (positions) => (position) => positions.find((at) => at > position);
  /** @type {(at: number, path: number[]) => boolean} */
  const isWithin = (at, path) =>
    at < frames.length && path.every((branch, level) => frames[at].step?.path[level] === branch);

  // A call is over when the steps leave its place in the tree. Within a call, this finishes it.
  const over = (/** @type {number} */ position) => {
    const endOf = (/** @type {number} */ call) => {
      let end = call;
      while (isWithin(end + 1, frames[call].step?.path ?? [])) end++;
      return end;
    };
    const call = calls.findLast(
      (at) =>
        at <= position &&
        isWithin(position + 1, frames[at].step?.path ?? []) &&
        endOf(at) > position,
    );
    return call === undefined ? undefined : endOf(call);
  };
  const forCalls = [
    {
      label: "Previous call",
      key: "p",
      target: (/** @type {number} */ position) => calls.findLast((at) => at < position),
    },
    {label: "Next call", key: "n", target: nextOf(calls)},
    {label: "Over this call", key: "o", target: over},
  ];
  return [
    ...(calls.length ? forCalls : []),
    ...(breakpoints.length
      ? [{label: "Next debugger;", key: "d", target: nextOf(breakpoints)}]
      : []),
  ];
}

/** A program with some stretches marked, and its functions' names as buttons. */
class ProgramView {
  #heading = html("span");
  #text = html("pre", {tabindex: 0});

  /**
   * @param {string} name
   * @param {(detail: number) => void} open
   */
  constructor(name, open) {
    this.element = panel(`program ${name}`, this.#heading, this.#text);
    this.open = open;
  }

  /**
   * @param {string} heading
   * @param {Frame} frame
   * @param {import("../types.js").Stretch[]} marks
   * @param {"mark" | "ins"} tag
   */
  show(heading, {program, names}, marks, tag) {
    const characters = [...program];
    const text = (/** @type {number[]} */ ...ends) => characters.slice(...ends).join("");
    let [at, name] = [0, 0];
    /** The text from `at` up to an offset, with a button for each name in it. */
    const upTo = (/** @type {number} */ end) => {
      const pieces = [];
      for (; name < names.length && names[name][0][1] <= end; name++) {
        const [stretch, detail] = names[name];
        const click = () => this.open(detail);
        pieces.push(
          text(at, stretch[0]),
          html("button", {class: "name", title: "Show its definition", click}, text(...stretch)),
        );
        at = stretch[1];
      }
      pieces.push(text(at, end));
      at = Math.max(at, end);
      return pieces;
    };
    const marked = marks
      .toSorted(([a], [b]) => a - b)
      .flatMap(([start, end]) => [...upTo(start), html(tag, {}, upTo(end))]);
    const legend = tag === "mark" ? "the redex is boxed" : "what is new is underlined";
    fill(this.#heading, heading, marks.length > 0 && html("span", {class: "aside"}, legend));
    fill(this.#text, marked, upTo(characters.length));
    reveal(this.#text, this.#text.querySelector(tag));
  }
}

/** The program's tree before a step, and the way that the walk took from the last step to this. */
class SearchView {
  #tree = new TreeView();
  #note = html("p", {class: "aside"});
  element = panel("search", "The redex search", this.#tree.element, this.#note);

  /** @param {StepsRecording} recording */
  constructor({nodes, frames}) {
    this.frames = frames;
    this.trees = treesOf(nodes);
    this.element.hidden = true;
  }

  /** @param {number} position */
  show(position) {
    if (this.element.hidden) return;
    const step = this.frames[position]?.step;
    const tree = this.frames[Math.max(0, position - 1)].tree;
    /** @type {number[]} */
    const start = [];
    for (const branch of this.frames
      .slice(0, position)
      .flatMap((frame) => frame.step?.moves ?? [])) {
      if (branch > 0) start.push(branch);
      else start.pop();
    }
    const [path, moves] = [step?.path ?? start, step?.moves ?? []];
    if (tree !== null) this.#tree.draw({tree: this.trees[tree], path, moves, start});
    const from = position === 1 ? "the root" : "the last step";
    const way = moves.length
      ? `The arrows are the walk's ${moves.length === 1 ? "move" : `${moves.length} moves`} from ${from} to the redex, which is ringed.`
      : `The walk did not move from ${from}.`;
    fill(this.#note, step ? way : "");
  }
}
