// Draws a program, fitted to its box, with marks, folds, and parts that can be clicked.
//
// Rust has laid the program out for several widths, and the view picks the layout that suits its
// box. Marks, clickable spans and colours overlap, so each is first spread into an array with an
// entry for every character. The text is then cut wherever an entry changes.

import {fill, html, reveal} from "../frame/dom.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Span} Span */

/**
 * @typedef {object} ShownProgram
 * @property {Frame} frame
 * @property {Span[]} [marks]
 * @property {"mark" | "ins"} [tag] The element that each mark is.
 * @property {Question} [question]
 */

/**
 * @typedef {object} Question
 * @property {Span[]} parts What can be picked, each before the parts inside it.
 * @property {(part: Span) => void} pick
 */

/**
 * A line break or a fold, whose content takes the place of the characters up to `end`.
 * @typedef {{end: number, content: () => Node | string}} Edit
 */

/** How far the letters may shrink, if that saves line breaks. */
const SMALLEST_LETTERS = 0.8;

export class ProgramView {
  element = html("pre");
  /** @type {ShownProgram | null} */
  #shown = null;
  /** The index of the layout that is drawn. */
  #layout = -1;
  /** The size of the letters, as a share of their usual size. */
  #shrink = 1;
  /** @type {Set<number>} The starts of the folds that the reader has opened. */
  #unfolded = new Set();
  static #ruler = html("canvas").getContext("2d");

  /**
   * @param {import("../types.js").Runs} recording
   * @param {(detail: number) => void} open Shows what a name stands for, when it is clicked.
   */
  constructor({widths, nodes, details}, open) {
    this.nodes = nodes;
    this.widths = widths;
    this.details = details;
    this.open = open;
    const refit = () => this.#layout !== this.#chooseLayout() && this.#draw();
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.element);
  }

  /** @param {ShownProgram} shown */
  show(shown) {
    if (shown.frame !== this.#shown?.frame) this.#unfolded.clear();
    this.#shown = shown;
    this.#draw();
  }

  #draw() {
    if (!this.#shown) return;
    this.#layout = this.#chooseLayout();
    this.element.style.setProperty("--shrink", String(this.#shrink));
    fill(this.element, this.#contents(this.#shown));
    const marks = this.element.querySelectorAll("mark, ins");
    if (marks.length === 0 || this.#unfolded.size > 0) return;
    const all = document.createRange();
    all.setStartBefore(marks[0]);
    all.setEndAfter(marks[marks.length - 1]);
    reveal(this.element, all);
  }

  /**
   * Gives the index of the widest layout that fits the box, and sets `#shrink` for it. A wider one
   * is taken, in smaller letters, if it has fewer line breaks.
   */
  #chooseLayout() {
    const [ruler, style] = [ProgramView.#ruler, getComputedStyle(this.element)];
    if (ruler) ruler.font = `${style.fontSize} ${style.fontFamily}`;
    // The columns are counted in letters of the usual size. A mark's border and the padding take
    // about one.
    const shrink = Number(this.element.style.getPropertyValue("--shrink")) || 1;
    const columns = (shrink * this.element.clientWidth) / (ruler?.measureText("0").width ?? 10) - 1;
    const within = (/** @type {number} */ most) =>
      Math.max(
        0,
        this.widths.findLastIndex((width) => width <= most),
      );
    const [usual, wider] = [within(columns), within(columns / SMALLEST_LETTERS)];
    const breaks = (/** @type {number} */ layout) =>
      this.#shown?.frame.lineBreaks[layout]?.length ?? 0;
    const layout = breaks(wider) < breaks(usual) ? wider : usual;
    this.#shrink = Math.max(SMALLEST_LETTERS, Math.min(1, columns / this.widths[layout]));
    return layout;
  }

  /** @param {ShownProgram} shown */
  #contents({frame, marks = [], tag = "ins", question}) {
    const characters = [...frame.program];
    const edits = this.#edits(frame);
    const spans = question?.parts ?? frame.names.map(([span]) => span);
    const [markAt, spanAt] = [marks, spans].map((all) => innermost(all, characters.length));
    const colourAt = coloursOf(this.nodes, frame.tree, characters.length);
    // Indentation is left unmarked, so each line of a mark is an element of its own.
    characters.forEach((character, at) => {
      if (character !== "\n") return;
      do markAt[at++] = -1;
      while (characters[at] === " ");
    });
    const clickable = question ? picker(question) : this.#nameButtons(frame);
    const contents = document.createDocumentFragment();
    /** @type {ParentNode} The element of the current mark, or else the fragment itself. */
    let into = contents;
    for (let at = 0, mark = -1; at < characters.length;) {
      const edit = edits.get(at);
      if (edit || markAt[at] !== mark) [into, mark] = [contents, -1];
      if (edit) {
        into.append(edit.content());
        edits.delete(at);
        at = edit.end;
        continue;
      }
      if (markAt[at] !== mark) [into, mark] = [contents.appendChild(html(tag)), markAt[at]];
      const start = at++;
      while (markAt[at] === mark && spanAt[at] === spanAt[start] && !edits.has(at)) at++;
      const text = inColours(characters, colourAt, start, at);
      into.append(spanAt[start] < 0 ? text : clickable(text, spanAt[start]));
    }
    return contents;
  }

  /**
   * The line breaks and the folds, by where each starts.
   * @param {Frame} frame
   */
  #edits(frame) {
    /** @type {Map<number, Edit>} */
    const edits = new Map();
    const lineBreaks = frame.lineBreaks[this.#layout] ?? [];
    for (let index = 0, at = 0; index < lineBreaks.length; index += 3) {
      const [kept, dropped, indent] = lineBreaks.slice(index, index + 3);
      const content = () => "\n" + " ".repeat(indent);
      const start = at + kept;
      at = start + dropped;
      edits.set(start, {end: at, content});
    }
    for (const [[start, end], caption] of frame.folds) {
      const click = () => {
        this.#unfolded.add(start);
        this.#draw();
      };
      const content = () => html("button", {class: "fold", title: "Show them", click}, caption);
      if (!this.#unfolded.has(start)) edits.set(start, {end, content});
    }
    return edits;
  }

  /**
   * Gives a function that makes the text of the nth of a frame's `names` into a button.
   * @type {(frame: Frame) => (text: Node, name: number) => Node}
   */
  #nameButtons(frame) {
    return (text, name) => {
      const click = () => this.open(frame.names[name][1]);
      const isText = typeof this.details[frame.names[name][1]] === "string";
      const title = isText ? "Show its definition" : "Show its picture";
      return html("button", {class: "name", title, click}, text);
    };
  }
}

/**
 * The colour of each character, from the nodes that printed them.
 * @param {import("../types.js").RecordedNode[]} nodes
 * @param {number | null} tree
 * @param {number} length
 * @returns {string[]}
 */
function coloursOf(nodes, tree, length) {
  const colours = Array(length).fill("");
  const pending = tree === null ? [] : [[tree, 0]];
  for (const [node, start] of pending) {
    const [, children, , offsets = [], , own = []] = nodes[node];
    for (const [from, to, colour] of own) colours.fill(colour, start + from, start + to);
    children.forEach((child, at) => pending.push([child, start + offsets[at]]));
  }
  return colours;
}

/** @type {(characters: string[], colours: string[], start: number, end: number) => Node} */
function inColours(characters, colours, start, end) {
  const text = document.createDocumentFragment();
  for (let at = start + 1; at <= end; at++) {
    if (at < end && colours[at] === colours[start]) continue;
    const part = characters.slice(start, at).join("");
    text.append(colours[start] ? html("span", {class: `is-${colours[start]}`}, part) : part);
    start = at;
  }
  return text;
}

/**
 * For each character, the index of the last span that it is in, or -1.
 * @param {Span[]} spans
 * @param {number} length
 */
function innermost(spans, length) {
  const indexes = new Int32Array(length).fill(-1);
  spans.forEach(([start, end], index) => indexes.fill(index, start, end));
  return indexes;
}

/**
 * Gives a function that makes a piece of text pick one of a question's parts. A part's text may be
 * in several pieces, such as the `?` and `:` of a conditional. Pointing at a piece highlights the
 * whole part, and the Tab key stops at the first piece of each part.
 * @param {Question} question
 * @returns {(text: Node, part: number) => Node}
 */
function picker({parts, pick}) {
  /** @type {[HTMLElement, Span][]} */
  const pieces = [];
  /** @type {Set<number>} The parts that have a stop for the Tab key. */
  const reachable = new Set();
  const point = (/** @type {Span} */ [start, end]) => {
    for (const [element, [from, to]] of pieces) {
      element.classList.toggle("pointed", start <= from && to <= end);
    }
  };
  return (text, part) => {
    const [click, enter] = [() => pick(parts[part]), () => point(parts[part])];
    const leave = () => point([0, 0]);
    /** @param {Event} event */
    const keydown = (event) =>
      event instanceof KeyboardEvent && ["Enter", " "].includes(event.key) && click();
    const isFirst = !reachable.has(part);
    reachable.add(part);
    const keys = isFirst && {role: "button", tabindex: 0, keydown, focus: enter, blur: leave};
    const pointer = {click, mouseenter: enter, mouseleave: leave};
    const element = html("span", {class: "part", ...pointer, ...keys}, text);
    pieces.push([element, parts[part]]);
    return element;
  };
}
