// The view of a stepper: the program before and after each step, and the panels beside it.
//
// Each panel is a class with an `element` and a `show` method, in a file of its own. The main one
// is `change.js`, or `process.js` if only calls are shown, and both draw programs with
// `program.js`. A run whose steps have premises is drawn by `derivation.js`.

import {fill, html, panel, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {FrameRowsView, PseudocodeView} from "../lessons/scene.js";
import {CallsView} from "./calls.js";
import {ChangeView} from "./change.js";
import {DerivationView} from "./derivation.js";
import {jumpTargets} from "./jumps.js";
import {detailView, PicturesView} from "./pictures.js";
import {SizePlot} from "./plot.js";
import {ProcessView} from "./process.js";
import {RedexQuiz} from "./quiz.js";
import {SearchView} from "./search.js";
import {showOutput, storyOf} from "./story.js";

/** A run that has a program of more characters than this gets smaller letters. */
const LONG_PROGRAM = 100;

/** @type {Record<string, boolean>} Which panels are open. They stay so when the run changes. */
const openPanels = {"Call tree": true, Pictures: true};

/**
 * @param {import("../types.js").StepsRecording} recording
 * @param {import("./switches.js").Switches} switches
 */
export function stepsView(recording, {run, callsRun, view}) {
  const {nodes, details} = recording;
  const {frames, error} = run;
  const lastFrame = frames.length - 1;
  const isProcess = run.calls.length > 0;
  const story = html("div", {class: "story headline", "aria-live": "polite"});
  const definition = html("div", {class: "definition", hidden: true});
  const openDetail = (/** @type {number} */ detail) => {
    const close = html("button", {click: () => (definition.hidden = true)}, "Close");
    fill(definition, detailView(details[detail], "What this value looks like"), close);
    definition.hidden = false;
  };
  const quiz = new RedexQuiz(nodes, frames, (position) => player.go(position));
  const programs = isProcess
    ? new ProcessView(run.halt ? [...frames, run.halt.frame] : frames, recording, openDetail)
    : new ChangeView(run, recording, openDetail, quiz);
  const derivation = frames.some(({step}) => step?.premises) ? new DerivationView(frames) : null;
  const hasPseudocode = frames.some(({code}) => code !== undefined);
  const pseudocode = hasPseudocode ? new PseudocodeView(frames, details) : null;
  const rows = new FrameRowsView(frames);
  const hasTree = frames[0].tree !== null && !isProcess;
  const search =
    hasTree && !derivation ? new SearchView(nodes, frames, view.steps === "all") : null;
  const calls = callsRun && new CallsView(callsRun);
  const pictures = new PicturesView(run, details);
  const hasPictures = pictures.drawn.length > 0;
  // An error is a position of its own, after the last step.
  const last = lastFrame + (error ? 1 : 0);
  const [plot, output] = [new SizePlot(nodes, frames, last), html("pre", {tabindex: 0})];

  /** @type {Player} */
  const player = new Player(0, last, (position) => {
    const {number} = frames[Math.min(position, lastFrame)];
    const isCallNext = run.calls.some(({first}) => first === number + 1);
    fill(story, storyOf(run, position, isCallNext));
    showOutput(output, run, position, position === last);
    // A derivation takes the place of the text, except in a quiz and at a step outside it.
    const isPictured = position === 0 || position > lastFrame || frames[position].step?.premises;
    programs.element.hidden = Boolean(derivation && isPictured && !quiz.on);
    programs.show(position);
    derivation?.show(position);
    pseudocode?.show(position);
    rows.show(position);
    search?.show(position);
    const isStuck = position > lastFrame && error?.status === "stuck";
    calls?.show(isStuck ? Infinity : isCallNext ? number + 1 : number);
    pictures.show(position);
    plot.show(position);
    for (const {button, target} of jumps) button.disabled = target(position) === undefined;
    return position > lastFrame ? "the error" : `step ${number} of ${frames[lastFrame].number}`;
  });
  if (lastFrame > 1 && !derivation) player.slider.before(plot.element);

  const jumps = jumpTargets(frames, Boolean(error)).map(({label, key, target}) => {
    const click = () => player.go(target(player.position) ?? player.position);
    player.onKey(key, click);
    return {target, button: html("button", {title: `Key: ${key}`, click}, label)};
  });
  /**
   * A button that shows or hides an element.
   * @type {(label: string, element: HTMLElement) => HTMLElement}
   */
  const opener = (label, element) => {
    element.hidden = !openPanels[label];
    const changed = (/** @type {boolean} */ on) => {
      [openPanels[label], element.hidden] = [on, !on];
      player.go(player.position);
    };
    return toggle(label, changed, openPanels[label]);
  };
  const tools = [
    ...jumps.map(({button}) => button),
    hasPictures && opener("Pictures", pictures.element),
    calls && opener("Call tree", calls.element),
    search && opener("Tree", search.element),
    hasTree && frames.some(({step}) => step?.redex) && opener("Quiz", quiz.element),
  ];
  const side = html(
    "div",
    {class: "column side"},
    hasPictures && pictures.element,
    search && search.element,
    pseudocode && pseudocode.element,
    calls && calls.element,
  );
  const hasOutput = run.output || frames.some((frame) => frame.output);
  const isDense = frames.some(({step, program}) => step && program.length > LONG_PROGRAM);
  const element = html(
    "div",
    {class: isDense ? "stage steps dense" : "stage steps"},
    story,
    quiz.element,
    html("div", {class: "programs"}, programs.element, derivation && derivation.element, side),
    rows.element,
    definition,
    hasOutput && panel("output", "Output", output),
  );
  return {player, tools, element};
}
