// The page for a stepper: the program before and after each step, and the panels beside it.

import {failureView, fill, html, panel, toggle} from "../frame/dom.js";
import {Player} from "../frame/player.js";
import {CallsView} from "./calls.js";
import {ChangeView} from "./change.js";
import {DerivationView} from "./derivation.js";
import {DrawnView} from "./drawn.js";
import {jumpTargets} from "./jumps.js";
import {detailView, PicturesView} from "./pictures.js";
import {SizePlot} from "./plot.js";
import {ProcessView} from "./process.js";
import {RedexQuiz} from "./quiz.js";
import {SearchView} from "./search.js";

/** @typedef {import("../types.js").Run} Run */

/** A run that has a program of more characters than this gets smaller letters. */
const LONG = 100;

/** @type {Record<string, boolean>} The panels that are open. They stay so when the run changes. */
const opened = {"Call tree": true, Pictures: true};

/**
 * @param {import("../types.js").StepsRecording} recording
 * @param {import("./switches.js").Switches} switches
 */
export function stepsView(recording, {run, callsRun, view}) {
  const [{nodes, details, files}, {frames, error}] = [recording, run];
  const [count, isProcess] = [frames.length - 1, run.calls.length > 0];
  const story = html("div", {class: "story headline", "aria-live": "polite"});
  const definition = html("div", {class: "definition", hidden: true});
  const open = (/** @type {number} */ detail) => {
    const close = html("button", {click: () => (definition.hidden = true)}, "Close");
    fill(definition, detailView(details[detail], "What this value looks like"), close);
    definition.hidden = false;
  };
  const quiz = new RedexQuiz(nodes, frames, (position) => player.go(position));
  const programs = isProcess
    ? new ProcessView(run.halt ? [...frames, run.halt.frame] : frames, recording, open)
    : new ChangeView(run, recording, open, quiz);
  const derivation = frames.some(({step}) => step?.premises) ? new DerivationView(frames) : null;
  const drawn = files && !isProcess && !derivation ? new DrawnView(nodes, frames, files) : null;
  const picture = derivation ?? drawn;
  const hasTree = frames[0].tree !== null && !isProcess;
  const search = hasTree && !picture ? new SearchView(nodes, frames, view.steps === "all") : null;
  const calls = callsRun && new CallsView(callsRun);
  const drawings = new PicturesView(run, details);
  const hasDrawings = drawings.drawn.length > 0;
  // An error is a position of its own, after the last step.
  const last = count + (error ? 1 : 0);
  const [plot, output] = [new SizePlot(nodes, frames, last), html("pre", {tabindex: 0})];

  /** @type {Player} */
  const player = new Player(0, last, (position) => {
    const {number} = frames[Math.min(position, count)];
    const isCallNext = run.calls.some(({first}) => first === number + 1);
    fill(story, storyOf(run, position, isCallNext));
    showOutput(output, run, position, position === last);
    // A picture takes the place of the text, unless the text is asked for or has more to say.
    const isPictured = drawn || position === 0 || position > count || frames[position].step?.premises;
    programs.element.hidden = Boolean(picture && isPictured && !opened.Text && quiz.element.hidden);
    programs.show(position);
    picture?.show(position);
    search?.show(position);
    const isStuck = position > count && error?.status === "stuck";
    calls?.show(isStuck ? Infinity : isCallNext ? number + 1 : number);
    drawings.show(position);
    plot.show(position);
    for (const {button, target} of jumps) button.disabled = target(position) === undefined;
    return position > count ? "the error" : `step ${number} of ${frames[count].number}`;
  });
  if (count > 1 && !picture) player.slider.before(plot.element);

  const jumps = jumpTargets(frames, Boolean(error)).map(({label, key, target}) => {
    const click = () => player.go(target(player.position) ?? player.position);
    player.onKey(key, click);
    return {target, button: html("button", {title: `Key: ${key}`, click}, label)};
  });
  /** @type {(label: string, element: HTMLElement) => HTMLElement} */
  const opener = (label, element) => {
    element.hidden = !opened[label];
    const changed = (/** @type {boolean} */ on) => {
      [opened[label], element.hidden] = [on, !on];
      player.go(player.position);
    };
    return toggle(label, changed, opened[label]);
  };
  const tools = [
    ...jumps.map(({button}) => button),
    hasDrawings && opener("Pictures", drawings.element),
    calls && opener("Call tree", calls.element),
    drawn && opener("Text", programs.element),
    search && opener("Tree", search.element),
    hasTree && frames.some(({step}) => step?.redex) && opener("Quiz", quiz.element),
  ];
  const side = html("div", {class: "column side"}, hasDrawings && drawings.element, search && search.element, drawn && drawn.script.element, calls && calls.element);
  const hasOutput = run.output || frames.some((frame) => frame.output);
  const element = html(
    "div",
    {class: frames.some(({step, program}) => step && program.length > LONG) ? "stage steps dense" : "stage steps"},
    story,
    quiz.element,
    html("div", {class: "programs"}, programs.element, picture && picture.element, side),
    definition,
    hasOutput && panel("output", "Output", output),
  );
  return {player, tools, element};
}

/** @type {(run: Run, position: number, isCallNext: boolean) => import("../frame/dom.js").Content[]} */
function storyOf({frames, calls, error, value, remarks}, position, isCallNext) {
  if (error && position === frames.length) return [failureView(error)];
  const {step, number} = frames[position];
  const call = calls.find(({first, last}) => (isCallNext ? first - 1 : last) === number);
  const told = step
    ? [html("span", {class: "rule"}, step.rule), step.explanation]
    : call
      ? [isCallNext ? `${call.call} is called next` : `${call.call} has given ${call.value}`]
      : [opened.Quiz ? "The start." : "The start. Go on with the right arrow."];
  if (position < frames.length - 1 || value === null) return [html("p", {}, told)];
  return [
    html("p", {}, told),
    html("p", {class: "result"}, "Result: ", html("code", {}, value)),
    ...remarks.map((remark) => html("p", {class: "remark"}, remark)),
  ];
}

/** @type {(box: HTMLElement, run: Run, position: number, isLast: boolean) => void} */
function showOutput(box, {frames, output}, position, isLast) {
  const outputs = frames.slice(0, position + 1).map((each) => each.output);
  if (isLast && output) outputs.push(output);
  const latest = position < frames.length || output ? outputs.pop() : "";
  fill(box, outputs.join("").slice(-20_000), latest ? html("ins", {}, latest) : null);
  box.scrollTop = box.scrollHeight;
}
