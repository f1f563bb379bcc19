// The panel that lists a script, with the lines marked that ran in the current visit or step.

import {colouredLines} from "./colours.js";
import {fill, html, panel, reveal} from "./dom.js";

/** @typedef {import("../types.js").Line} Line */

/**
 * A script without the tests at its end, and without the blank space around them.
 * @param {string} text
 */
export function withoutTests(text) {
  return text.replace(/(\s*^test "[^\n]*\{\n(?: [^\n]*\n|\n)*\})*\s*$(?![^])/m, "");
}

export class ScriptView {
  #box = html("div", {class: "listing", tabindex: 0});
  #legend = html("span", {class: "aside"}, "▹ tested, ▶ done");
  element = panel("script", html("span", {}, "Script", this.#legend), this.#box);
  /** @type {Map<number, {element: HTMLElement, rows: HTMLElement[], starts: number[]}>} */
  #listings = new Map();

  /** @param {import("../types.js").ScriptFile[]} files */
  constructor(files) {
    this.files = files;
  }

  /**
   * The first file is shown whole, and of the others the declarations that ran.
   * @param {Line[]} lines
   * @param {Line} [focus] The line to bring into view.
   */
  show(lines, focus = lines.findLast(([file]) => file === 0)) {
    const files = [...new Set([0, ...lines.map(([file]) => file)])];
    const scrolled = this.#box.scrollTop;
    for (const file of files) {
      const {rows, starts} = this.#listing(file);
      const own = lines.filter((line) => line[0] === file);
      const declarations = new Set(own.map(([, number]) => starts[number - 1]));
      rows.forEach((row, at) => {
        row.className = "line";
        row.hidden = file > 0 && !declarations.has(starts[at]);
      });
      for (const [, number, acted] of own) {
        rows[number - 1]?.classList.add("ran");
        if (acted) rows[number - 1]?.classList.add("acted");
      }
    }
    fill(
      this.#box,
      files.map((file) => this.#listing(file).element),
    );
    this.#box.scrollTop = scrolled;
    if (focus) reveal(this.#box, this.#listing(focus[0]).rows[focus[1] - 1]);
    // The playground listens for this, to mark the same lines in its editor.
    document.dispatchEvent(new CustomEvent("ran", {detail: lines}));
  }

  /** @param {number} file */
  #listing(file) {
    const listing = this.#listings.get(file) ?? listingOf(this.files[file]);
    this.#listings.set(file, listing);
    return listing;
  }
}

/**
 * Lists a file, with an element for each line. `starts` has, for each line, the index of the first
 * line of its declaration.
 * @param {import("../types.js").ScriptFile} file
 */
function listingOf({name, text, colours}) {
  // A script's tests are not part of its walk.
  const lines = withoutTests(text).split("\n");
  const rows = colouredLines(text, colours)
    .slice(0, lines.length)
    .map((line, index) => html("div", {class: "line", "data-number": index + 1}, line));
  // A declaration starts at an unindented line that follows an empty one.
  let start = 0;
  const starts = lines.map((line, at) => {
    if (/^\S/.test(line) && !lines[at - 1]) start = at;
    return start;
  });
  return {element: html("div", {}, html("h3", {}, name), rows), rows, starts};
}
