// "Learn": an exercise of the course, or one that came in a link, with its task and its hint.

import {Editor} from "../editor/editor.js";
import {inlineMarkdown} from "../editor/markdown.js";
import {fill, html} from "../frame/dom.js";
import {catalogue} from "./catalogue.js";
import {exerciseIn} from "./exercise.js";
import {menu} from "./menus.js";
import {noteProgress, progressIn} from "./progress.js";

/** @typedef {import("./exercise.js").Exercise} Exercise */

export class CourseForm {
  /** The exercises of the course, followed by any that links have brought. */
  #exercises = catalogue.course.flatMap((script) => exerciseIn(script) ?? []);
  #exercise = this.#exercises[0];
  #task = html("p", {class: "task"});
  #hint = html("details");
  /** The script's name and its arguments, if the exercise came in a link that has them. */
  #given = {name: "", arguments: ""};

  /**
   * @param {import("./menus.js").Changes} changes
   * @param {(settings: import("../types.js").Settings) => void} edit Opens the exercise's whole
   *   file, tests included, in "Walk a tree".
   */
  constructor({typed, picked}, edit) {
    const drafted = () => {
      noteProgress(this.#key, {draft: this.script.text});
      typed();
    };
    const replace = (/** @type {string} */ text) =>
      picked(() => {
        this.script.text = text;
        noteProgress(this.#key, {draft: text});
      });
    this.script = new Editor("Your walk", drafted, (_, text) => replace(text));
    this.script.format = "walk";
    this.script.element.classList.add("main");
    this.tree = new Editor("Tree to try", typed, (_, text) =>
      picked(() => (this.tree.text = text)),
    );
    const open = (/** @type {number} */ index) => picked(() => this.#open(this.#exercises[index]));
    this.exercises = menu("Exercise", [], (index) => open(Number(index)));
    const next = () => {
      open(this.#exercises.indexOf(this.#exercise) + 1);
      this.script.box.focus();
    };
    this.next = html("button", {class: "onwards", click: next}, "Next exercise");
    this.praise = html("p", {class: "right", role: "status"});
    const again = html("button", {click: () => replace(this.#exercise.start)}, "Start again");
    const whole = html(
      "button",
      {title: "Open it with its tests, as a walk", click: () => edit(this.settings)},
      "Whole file",
    );
    this.element = html(
      "div",
      {class: "form course"},
      html("div", {class: "row"}, this.exercises, again, whole),
      this.#task,
      this.#hint,
      this.script.element,
      html("div", {class: "row"}, this.praise, this.next),
      html("div", {class: "row"}, html("h2", {}, "Tree"), this.tree.element),
    );
    this.#open(this.#exercises.find((each) => !progressIn(keyOf(each)).isSolved) ?? this.#exercise);
  }

  /** @returns {import("../types.js").Settings} */
  get settings() {
    const script = `${this.script.text}\n${this.#exercise.rest}`;
    return {...this.#given, script, format: this.tree.format, file: "", input: this.tree.text};
  }

  get title() {
    return this.#exercise.title;
  }

  /** Each editor, by the name that errors have for its text. */
  get editors() {
    return new Map([
      ["script", this.script],
      ["input", this.tree],
    ]);
  }

  /** @param {import("../types.js").Settings} settings */
  restore({script = "", input, format, name = "", arguments: given = ""}) {
    const linked = exerciseIn(script);
    if (!linked) return;
    const known = this.#exercises.find(({rest}) => rest === linked.rest);
    if (!known) this.#exercises.push(linked);
    this.#open(known ?? linked);
    // A teacher's link holds the exercise's starting script, so opening that link again keeps the
    // student's draft. A link with any other script is a student's own, and is shown as it is.
    if (linked.start !== this.#exercise.start) this.script.text = linked.start;
    this.#given = {name, arguments: given};
    if (known || !linked.fields.Tree)
      [this.tree.format, this.tree.text] = [format ?? "", input ?? ""];
    if (!known) linked.fields = {Tree: this.tree.text, Format: this.tree.format, ...linked.fields};
  }

  /**
   * Shows, and remembers, whether these results solve the exercise.
   * @param {import("../types.js").Verdict[]} tests
   */
  judge(tests) {
    const isSolved = tests.length > 0 && tests.every(({error}) => !error);
    if (isSolved) noteProgress(this.#key, {isSolved});
    const isLast =
      this.#exercise === this.#exercises.at(-1) ||
      this.#exercises.indexOf(this.#exercise) + 1 >= catalogue.course.length;
    fill(
      this.praise,
      isSolved &&
        html("strong", {}, isLast ? "✓ Solved. Try your own, in “Walk a tree”." : "✓ Solved."),
    );
    this.next.hidden = !isSolved || isLast;
    this.#listExercises();
  }

  get #key() {
    return keyOf(this.#exercise);
  }

  /** @param {Exercise} exercise */
  #open(exercise) {
    const {start, task, fields} = (this.#exercise = exercise);
    this.#given = {name: "", arguments: ""};
    this.script.text = progressIn(this.#key).draft ?? start;
    [this.tree.format, this.tree.text] = [fields.Format ?? "any format", fields.Tree ?? "_"];
    fill(this.#task, inlineMarkdown(task));
    fill(this.#hint, html("summary", {}, "Hint"), inlineMarkdown(fields.Hint ?? ""));
    [this.#hint.open, this.#hint.hidden] = [false, !fields.Hint];
    this.judge([]);
  }

  #listExercises() {
    const option = (/** @type {Exercise} */ each, /** @type {number} */ value) => {
      const number = value < catalogue.course.length ? `${value + 1}. ` : "";
      const sign = progressIn(keyOf(each)).isSolved ? " ✓" : "";
      return html("option", {value, selected: each === this.#exercise}, number + each.title + sign);
    };
    fill(this.exercises, this.#exercises.map(option));
  }
}

/**
 * The name under which progress is stored. It includes the task, as two teachers may choose the
 * same title.
 * @param {Exercise} exercise
 */
function keyOf({title, task}) {
  return `${title}: ${task}`;
}
