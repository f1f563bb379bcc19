// The two panels of a step: the program before it with the redex boxed, and the program after it
// with what is new underlined.

import {fill, html, panel} from "../frame/dom.js";
import {ProgramView} from "./program.js";

export class ChangeView {
  /**
   * @param {import("../types.js").Run} run
   * @param {import("../types.js").Runs} recording
   * @param {(detail: number) => void} open Shows what a name stands for, when it is clicked.
   * @param {import("./quiz.js").RedexQuiz} [quiz]
   */
  constructor({frames, halt}, recording, open, quiz) {
    this.frames = frames;
    this.halt = halt;
    this.quiz = quiz;
    const side = (/** @type {string} */ name) => {
      const [heading, program] = [html("span"), new ProgramView(recording, open)];
      program.element.tabIndex = 0;
      return {heading, program, element: panel(`program ${name}`, heading, program.element)};
    };
    this.before = side("before");
    this.after = side("after");
    this.element = html("div", {class: "column"}, this.before.element, this.after.element);
  }

  /** @param {number} position */
  show(position) {
    const {frames, before, after} = this;
    const step = frames[position]?.step;
    const aside = (/** @type {string} */ text) => html("span", {class: "aside"}, text);
    const question = this.quiz?.ask(position);
    before.element.hidden = !step;
    if (step) {
      fill(before.heading, "Before", step.redex && aside("the redex is boxed"));
      const marks = step.redex ? [step.redex] : [];
      before.program.show({frame: frames[position - 1], marks, tag: "mark"});
    }
    if (this.halt && position === frames.length) {
      const {frame, redex} = this.halt;
      fill(after.heading, "The program when it stopped", redex && aside("it is stuck at the box"));
      return after.program.show({frame, marks: redex ? [redex] : [], tag: "mark"});
    }
    const marks = step?.result ?? [];
    const heading = step ? "After" : position ? "The program when it stopped" : "The program";
    const legend = question ? "click here" : marks.length > 0 && "what is new is underlined";
    fill(after.heading, heading, legend && aside(legend));
    after.program.show({frame: frames[Math.min(position, frames.length - 1)], marks, question});
  }
}
