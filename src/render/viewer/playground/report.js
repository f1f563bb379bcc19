// What is under the playground's form: the script's problems, the verdicts of its tests, and all
// that the run has printed.

import {inlineMarkdown} from "../editor/markdown.js";
import {fill, html} from "../frame/dom.js";

/** @typedef {import("../types.js").Answer} Answer */
/** @typedef {Map<string, import("../editor/editor.js").Editor>} Editors */

/** The most characters of output that are shown. */
const LONGEST_OUTPUT = 100_000;

export class ReportView {
  element = html("div", {class: "report"});

  /** @param {(test: string) => void} play */
  constructor(play) {
    this.play = play;
  }

  /** @type {(answer: Answer, editors: Editors) => void} */
  show(answer, editors) {
    const errors = answer.errors?.length ? answer.errors : answer.error ? [answer.error] : [];
    const problems = [
      ...errors.map((failure) => ({...failure, name: "error"})),
      ...(answer.warnings ?? []).map((failure) => ({...failure, name: "warning"})),
    ];
    for (const [file, editor] of editors) {
      const own = problems.flatMap(({place, name}) =>
        place?.file === file ? [{...place, name, length: [...place.excerpt[1]].length}] : [],
      );
      editor.underline(own);
      editor.mark(own.filter(({name}) => name === "error").map(({line}) => [line, "faulty"]));
    }
    // The first error is on the player's side already.
    const listed = problems
      .slice(errors.length ? 1 : 0)
      .map((problem) => problemView(problem, editors));
    const output = outputOf(answer);
    const hadFocus = this.element.contains(document.activeElement);
    fill(
      this.element,
      listed.length > 0 && html("ul", {"aria-label": "Problems"}, listed),
      Boolean(answer.tests?.length) &&
        html(
          "ul",
          {"aria-label": "Tests"},
          answer.tests?.map((test) => this.#verdictView(test)) ?? [],
        ),
      output &&
        html(
          "div",
          {class: "all-output"},
          html("h2", {}, "All output"),
          html("pre", {tabindex: 0}, output),
        ),
    );
    if (hadFocus) this.element.querySelector("button")?.focus();
  }

  /** @param {import("../types.js").Verdict} verdict */
  #verdictView({name, error, sides, canPlay, isPlayed}) {
    if (!error) return html("li", {class: "right"}, html("strong", {}, "✓ "), name);
    const side = (/** @type {string} */ heading, /** @type {string} */ text) =>
      html(
        "div",
        {},
        html("span", {class: "aside"}, heading),
        html("pre", {}, withEndsShown(text)),
      );
    /** @type {(label: string, title: string, test: string) => HTMLElement} */
    const button = (label, title, test) =>
      html("button", {title, click: () => this.play(test)}, label);
    return html(
      "li",
      {class: "wrong"},
      Boolean(canPlay) && button("Play it", "Play the walk on this test's tree", name),
      Boolean(isPlayed) && button("My tree", "Show the walk on the tree in the box", ""),
      html("strong", {}, "✗ "),
      name,
      sides
        ? html("div", {class: "sides"}, side("expected", sides[0]), side("got", sides[1]))
        : html("p", {class: "aside"}, inlineMarkdown(error.message)),
    );
  }
}

/**
 * Puts signs for the space at the ends of lines, so that two texts that differ there look different.
 * @param {string} text
 */
function withEndsShown(text) {
  return text.replace(/ +$/gm, (spaces) => "␣".repeat(spaces.length)).replace(/\n$/, "↵");
}

/** @type {(problem: import("../types.js").Failure & {name: string}, editors: Editors) => HTMLElement} */
function problemView({message, place, name}, editors) {
  const editor = place && editors.get(place.file);
  const where =
    place &&
    `${editors.keys().next().value === place.file ? "" : `${place.file}, `}line ${place.line}`;
  const link =
    place && editor
      ? html("button", {click: () => editor.putCaretAt(place.line, place.column)}, where)
      : where;
  return html(
    "li",
    {class: name},
    html("strong", {}, name === "error" ? "✗ " : "⚠ "),
    link,
    " ",
    inlineMarkdown(message),
  );
}

/**
 * What the run printed, and then its result: the command line's output without the steps.
 * @param {Answer} answer
 */
function outputOf(answer) {
  if (answer.kind === "error") return "";
  const parts = answer.kind === "walk" ? answer.visits : [...answer.frames, answer];
  const printed = parts.map(({output}) => output).join("");
  const whole = [printed.trimEnd(), answer.value].filter(Boolean).join("\n");
  return whole.length > LONGEST_OUTPUT ? `${whole.slice(0, LONGEST_OUTPUT)}…` : whole;
}
