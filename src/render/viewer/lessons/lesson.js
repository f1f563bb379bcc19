// The view of a lesson: a stepper with no printer, such as `avl/insert`. Its tree has the most
// room, and its nodes glide to their new places. Beside it is the pseudocode, or else the script.

import {fill, fixedHeightBox, html, panel, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {ScriptView} from "../frame/script.js";
import {ChangeView} from "../steps/change.js";
import {PicturesView} from "../steps/pictures.js";
import {showOutput, storyOf} from "../steps/story.js";
import {Glider} from "../trees/glide.js";
import {TreeQuiz} from "../trees/quiz.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";
import {disguises, questionsOf} from "./questions.js";
import {FrameRowsView, PseudocodeView} from "./scene.js";

/** @typedef {import("../types.js").Frame} Frame */

/**
 * @param {import("../types.js").StepsRecording} recording
 * @param {import("../types.js").Run} run
 */
export function lessonView(recording, run) {
  const {frames, error} = run;
  const lastFrame = frames.length - 1;
  // An error is a position of its own, after the last step.
  const last = lastFrame + (error ? 1 : 0);
  const scenes = scenesOf(recording.nodes, frames);
  const trees = scenes.map(({tree}) => tree);
  const questions = questionsOf(frames, trees);
  const disguiseAt = disguises(questions, trees);
  const tree = new TreeView({glider: new Glider()});
  tree.makeRoomFor(scenes);
  const script = new ScriptView(recording.files ?? []);
  const text = new ChangeView(run, recording, () => {});
  const hasPseudocode = frames.some(({code}) => code !== undefined);
  const pseudocode = hasPseudocode ? new PseudocodeView(frames, recording.details) : null;
  const rows = new FrameRowsView(frames);
  const pictures = new PicturesView(run, recording.details);
  const story = html("div", {class: "story", "aria-live": "polite"});
  const output = html("pre", {tabindex: 0});
  const quiz = new TreeQuiz((position) => player.go(position));

  /** @type {Player} */
  const player = new Player(0, last, (position) => {
    const scene = scenes[Math.min(position, lastFrame)];
    const question = quiz.on ? questions[position] : undefined;
    const pick = quiz.on
      ? quiz.ask(position, question, {hasMore: questions.slice(position).some(Boolean)})
      : undefined;
    // A result that is the final tree is not written out, since it is drawn.
    const isTree = run.value === frames[lastFrame].program;
    fill(story, storyOf(isTree ? {...run, value: null} : run, position));
    // The step's sentence gives way to a question, and to a right answer, whose verdict repeats it.
    const quizSpeaks = quiz.on && Boolean(question || quiz.element.querySelector(".right"));
    story.hidden = position < last && quizSpeaks;
    const disguise = question && disguiseAt(position, quiz.wasTried(question));
    // While a question stays open over several steps, the walker is not shown nearing the answer.
    const isStillOpen = question && question === questions[position - 1];
    tree.draw({...scene, pick, ...disguise, ...(isStillOpen && {path: [], isRinged: false})});
    showLines(script, frames[position]);
    for (const view of [pseudocode, rows, pictures, text]) view?.show(position);
    showOutput(output, run, position, position === last);
    if (position > lastFrame) return "the error";
    return `step ${frames[position].number} of ${frames[lastFrame].number}`;
  });

  /**
   * A button that shows an element, in place of the other if there is one.
   * @type {(label: string, element: HTMLElement, other?: HTMLElement) => HTMLElement}
   */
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
  // The headline keeps room for the longest sentence.
  const lengths = frames.slice(0, -1).map(({step}) => step?.explanation.length ?? 0);
  const longest = Math.max(0, lengths.indexOf(lengths.reduce((a, b) => Math.max(a, b), 0)));
  const hasOutput = run.output || frames.some((frame) => frame.output);
  const legend = html("p", {class: "aside legend"}, "◯ looked at, ◌ changed");
  const element = html(
    "div",
    {class: "stage board"},
    fixedHeightBox("headline", html("div", {}, story, quiz.element), storyOf(run, longest)),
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
  // The last line emitted the step. If it is in a file that the script uses, it says little, so the
  // last line that ran in another file is brought into view.
  const lines = frame?.step?.lines ?? [];
  const last = lines.at(-1);
  const caller = last && last[0] > 0 ? lines.findLast(([file]) => file !== last[0]) : undefined;
  script.show(lines, caller ?? last);
}

/**
 * The scene for each frame. It marks the nodes that the step changed, or if there are none, rings
 * the node that the step looked at.
 * @param {import("../types.js").RecordedNode[]} nodes
 * @param {Frame[]} frames
 * @returns {import("../trees/tree.js").Scene[]}
 */
function scenesOf(nodes, frames) {
  const trees = treesOf(nodes);
  return frames.map(({tree, step}) => {
    const changed = (step?.result ?? []).map((span) => pathTo(nodes, tree ?? 0, span));
    const marked = new Set(changed.map(String));
    return {
      tree: trees[tree ?? 0],
      path: changed[0] ?? step?.path ?? [],
      isRinged: Boolean(step) && changed.length === 0,
      showsMissing: false,
      kindOf: (path) => (marked.has(String(path)) ? "made" : ""),
    };
  });
}

/**
 * The path from a node down to the one whose text starts where the span does.
 * @param {import("../types.js").RecordedNode[]} nodes
 * @param {number} node
 * @param {import("../types.js").Span} span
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
