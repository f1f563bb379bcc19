// What is said of a step: its sentence, and what the run has printed up to it.

import {failureView, fill, html} from "../frame/dom.js";

/** @typedef {import("../types.js").Run} Run */

/** @type {(run: Run, position: number, isCallNext: boolean) => import("../frame/dom.js").Content[]} */
export function storyOf({frames, calls, error, value, remarks}, position, isCallNext) {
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

/** @type {(box: HTMLElement, run: Run, position: number, isLast: boolean) => void} */
export function showOutput(box, {frames, output}, position, isLast) {
  const outputs = frames.slice(0, position + 1).map((each) => each.output);
  if (isLast && output) outputs.push(output);
  const latest = position < frames.length || output ? outputs.pop() : "";
  fill(box, outputs.join("").slice(-20_000), latest ? html("ins", {}, latest) : null);
  box.scrollTop = box.scrollHeight;
}
