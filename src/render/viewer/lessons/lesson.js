// The page for a stepper with no printer. Its tree has the most room, and its nodes glide to their
// new places. Beside it is the pseudocode, or else the script.

import {fill, html, panel, steady, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {ScriptView} from "../frame/script.js";
import {ChangeView} from "../steps/change.js";
import {PicturesView} from "../steps/pictures.js";
import {showOutput, storyOf} from "../steps/story.js";
import {Glider} from "../trees/glide.js";
import {TreeQuiz} from "../trees/quiz.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";
import {discreetly, questionsOf} from "./questions.js";
import {FrameRowsView, PseudocodeView} from "./scene.js";

/** @typedef {import("../types.js").Frame} Frame */

/**
 * @param {import("../types.js").StepsRecording} recording
 * @param {import("../types.js").Run} run
 */
export function lessonView(recording, run) {
  const {frames, error} = run;
  const [count, last] = [frames.length - 1, frames.length - (error ? 0 : 1)];
  const [scenes, questions] = [scenesOf(recording.nodes, frames), questionsOf(frames)];
  const tree = new TreeView({glider: new Glider()});
  tree.makeRoomFor(scenes);
  const [script, text] = [new ScriptView(recording.files ?? []), new ChangeView(run, recording, () => {})];
  const pseudocode = frames.some(({code}) => code !== undefined) ? new PseudocodeView(frames, recording.details) : null;
  const [rows, pictures] = [new FrameRowsView(frames), new PicturesView(run, recording.details)];
  const [story, output] = [html("div", {class: "story", "aria-live": "polite"}), html("pre", {tabindex: 0})];
  const quiz = new TreeQuiz((position) => player.go(position));

  /** @type {Player} */
  const player = new Player(0, last, (position) => {
    const [scene, question] = [scenes[Math.min(position, count)], quiz.on ? questions[position] : undefined];
    const pick = quiz.on ? quiz.ask(position, question, questions.slice(position).some(Boolean)) : undefined;
    // A result that is the tree is on show already.
    const isTree = run.value === frames[count].program;
    fill(story, storyOf(isTree ? {...run, value: null} : run, position, false));
    // The quiz's verdict has the sentence of the step that it led to.
    story.hidden = position < last && quiz.on && Boolean(question || quiz.element.querySelector(".right"));
    const discretion = question && discreetly(scene.tree, question.answer, quiz.wasTried(question));
    // A step that is on the way to the answer does not show how far it has come.
    const isOnTheWay = question && question === questions[position - 1];
    tree.draw({...scene, pick, ...discretion, ...(isOnTheWay && {path: [], isRinged: false})});
    showLines(script, frames[position]);
    for (const view of [pseudocode, rows, pictures, text]) view?.show(position);
    showOutput(output, run, position, position === last);
    return position > count ? "the error" : `step ${frames[position].number} of ${frames[count].number}`;
  });

  /** @type {(label: string, element: HTMLElement, other?: HTMLElement) => HTMLElement} */
  const opener = (label, element, other) => {
    element.hidden = true;
    return toggle(label, (on) => {
      element.hidden = !on;
      if (other) other.hidden = on;
      player.go(player.position);
    });
  };
  const tools = [
    pseudocode && opener("Script", script.element, pseudocode.element),
    opener("Text", text.element),
    questions.some(Boolean) && opener("Quiz", quiz.element),
  ];
  const lengths = frames.slice(0, -1).map(({step}) => step?.explanation.length ?? 0);
  const longest = Math.max(0, lengths.indexOf(lengths.reduce((a, b) => Math.max(a, b), 0)));
  const hasOutput = run.output || frames.some((frame) => frame.output);
  const legend = html("p", {class: "aside legend"}, "◯ looked at, ◌ changed");
  const element = html(
    "div",
    {class: "stage board"},
    steady("headline", html("div", {}, story, quiz.element), storyOf(run, longest, false)),
    html("section", {class: "panel drawn"}, legend, tree.element, rows.element),
    html(
      "div",
      {class: "column side"},
      pseudocode && pseudocode.element,
      script.element,
      text.element,
      pictures.drawn.length > 0 && pictures.element,
      hasOutput && panel("output", "Output", output),
    ),
  );
  return {player, tools, element};
}

/** @type {(script: ScriptView, frame: Frame | undefined) => void} */
function showLines(script, frame) {
  // The last line emitted the step. If that is in a helper's file, its caller says more.
  const lines = frame?.step?.lines ?? [];
  const last = lines.at(-1);
  script.show(lines, (last?.[0] && lines.findLast(([file]) => file !== last[0])) || last);
}

/**
 * @param {import("../types.js").RecordedNode[]} nodes
 * @param {Frame[]} frames
 * @returns {import("../trees/tree.js").Scene[]}
 */
function scenesOf(nodes, frames) {
  const trees = treesOf(nodes);
  return frames.map(({tree, step}) => {
    const changed = (step?.result ?? []).map((stretch) => pathTo(nodes, tree ?? 0, stretch));
    const marked = new Set(changed.map(String));
    return {
      tree: trees[tree ?? 0],
      path: changed[0] ?? step?.path ?? [],
      isRinged: Boolean(step) && changed.length === 0,
      hasSlots: false,
      kindOf: (path) => (marked.has(String(path)) ? "made" : ""),
    };
  });
}

/**
 * The path to the node that has this text.
 * @param {import("../types.js").RecordedNode[]} nodes
 * @param {number} node
 * @param {import("../types.js").Stretch} stretch
 */
function pathTo(nodes, node, [start]) {
  const path = [];
  while (start > 0) {
    const [, children, , offsets = []] = nodes[node];
    const at = offsets.findLastIndex((offset) => offset <= start);
    if (at < 0) break;
    [node, start] = [children[at], start - offsets[at]];
    path.push(at + 1);
  }
  return path;
}
