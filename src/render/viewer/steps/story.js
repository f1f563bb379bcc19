// What is said of a step: its sentence, and what the run has printed up to it.

import {failureView, fill, html} from "../frame/dom.js";

/** @typedef {import("../types.js").Run} Run */

/** Only this many of the last characters of the earlier output are shown. */
export const SHOWN_OUTPUT = 20_000;

/**
 * The text above the programs: the step's rule and sentence, and at the end the result or error.
 * @param {Run} run
 * @param {number} position
 * @param {boolean} isCallNext If only calls are shown, whether this frame is just before a call.
 * @returns {import("../frame/dom.js").Content[]}
 */
export function storyOf({frames, calls, error, value, remarks}, position, isCallNext = false) {
  if (error && position === frames.length) return [failureView(error)];
  const {step, number} = frames[position];
  const call = calls.find(({first, last}) => (isCallNext ? first - 1 : last) === number);
  const told = step
    ? [html("span", {class: "rule"}, step.rule), step.explanation]
    : call
      ? [isCallNext ? `${call.call} is called next` : `${call.call} has given ${call.value}`]
      : ["The start. Go on with the right arrow."];
  if (position < frames.length - 1) return [html("p", {}, told)];
  return [
    html("p", {}, told),
    value !== null && html("p", {class: "result"}, "Result: ", html("code", {}, value)),
    ...remarks.map((remark) => html("p", {class: "remark"}, remark)),
  ];
}

/**
 * Fills a box with the output up to a position, and marks what the latest step printed.
 * @type {(box: HTMLElement, run: Run, position: number, isLast: boolean) => void}
 */
export function showOutput(box, {frames, output}, position, isLast) {
  const outputs = frames.slice(0, position + 1).map((each) => each.output);
  if (isLast && output) outputs.push(output);
  const latest = position < frames.length || output ? outputs.pop() : "";
  fill(box, outputs.join("").slice(-SHOWN_OUTPUT), latest ? html("ins", {}, latest) : null);
  box.scrollTop = box.scrollHeight;
}
