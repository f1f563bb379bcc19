// A program, fitted to its box, with marks, folds, and parts that can be clicked.

import {fill, html, reveal} from "../frame/dom.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Stretch} Stretch */

/**
 * @typedef {object} Showing
 * @property {Frame} frame
 * @property {Stretch[]} [marks]
 * @property {"mark" | "ins"} [tag] The element that each mark is.
 * @property {Question} [question]
 */

/**
 * @typedef {object} Question
 * @property {Stretch[]} parts What can be picked, each before the parts inside it.
 * @property {(part: Stretch) => void} pick
 */

/** @typedef {{end: number, content: () => Node | string}} Edit Takes the place of some characters. */

/** How far the letters may shrink, if that saves line breaks. */
const SMALLEST_LETTERS = 0.8;

export class ProgramView {
  element = html("pre");
  /** @type {Showing | null} */
  #showing = null;
  /** The index of the layout that is drawn. */
  #layout = -1;
  /** The size of the letters, as a share of their usual one. */
  #shrink = 1;
  /** @type {Set<number>} The starts of the folds that the reader has opened. */
  #unfolded = new Set();
  static #ruler = html("canvas").getContext("2d");

  /**
   * @param {import("../types.js").Runs} recording Each frame has a layout for its widths.
   * @param {(detail: number) => void} open
   */
  constructor({widths, nodes, details}, open) {
    this.nodes = nodes;
    this.widths = widths;
    this.details = details;
    this.open = open;
    const refit = () => this.#layout !== this.#widest() && this.#draw();
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.element);
  }

  /** @param {Showing} showing */
  show(showing) {
    if (showing.frame !== this.#showing?.frame) this.#unfolded.clear();
    this.#showing = showing;
    this.#draw();
  }

  #draw() {
    if (!this.#showing) return;
    this.#layout = this.#widest();
    this.element.style.setProperty("--shrink", String(this.#shrink));
    fill(this.element, this.#contents(this.#showing));
    const marks = this.element.querySelectorAll("mark, ins");
    if (marks.length === 0 || this.#unfolded.size > 0) return;
    const all = document.createRange();
    all.setStartBefore(marks[0]);
    all.setEndAfter(marks[marks.length - 1]);
    reveal(this.element, all);
  }

  #widest() {
    const [ruler, style] = [ProgramView.#ruler, getComputedStyle(this.element)];
    if (ruler) ruler.font = `${style.fontSize} ${style.fontFamily}`;
    // A mark's border and the padding take about a column.
    const drawn = Number(this.element.style.getPropertyValue("--shrink")) || 1;
    const columns = (drawn * this.element.clientWidth) / (ruler?.measureText("0").width ?? 10) - 1;
    const within = (/** @type {number} */ most) =>
      Math.max(0, this.widths.findLastIndex((width) => width <= most));
    const [usual, wider] = [within(columns), within(columns / SMALLEST_LETTERS)];
    const breaks = (/** @type {number} */ layout) => this.#showing?.frame.cuts[layout]?.length ?? 0;
    const layout = breaks(wider) < breaks(usual) ? wider : usual;
    this.#shrink = Math.max(SMALLEST_LETTERS, Math.min(1, columns / this.widths[layout]));
    return layout;
  }

  /** @param {Showing} showing */
  #contents({frame, marks = [], tag = "ins", question}) {
    const characters = [...frame.program];
    const edits = this.#edits(frame);
    const stretches = question?.parts ?? frame.names.map(([stretch]) => stretch);
    const [markAt, stretchAt] = [marks, stretches].map((all) => innermost(all, characters.length));
    const colourAt = coloursOf(this.nodes, frame.tree, characters.length);
    // Indentation is left unmarked, so each line of a mark is an element of its own.
    characters.forEach((character, at) => {
      if (character !== "\n") return;
      do markAt[at++] = -1;
      while (characters[at] === " ");
    });
    const piece = question ? picker(question) : this.#namer(frame);
    const contents = document.createDocumentFragment();
    /** @type {ParentNode} */
    let into = contents;
    for (let at = 0, mark = -1; at < characters.length; ) {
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
      while (markAt[at] === mark && stretchAt[at] === stretchAt[start] && !edits.has(at)) at++;
      const text = inColours(characters, colourAt, start, at);
      into.append(stretchAt[start] < 0 ? text : piece(text, stretchAt[start]));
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
    const cuts = frame.cuts[this.#layout] ?? [];
    for (let index = 0, at = 0; index < cuts.length; index += 3) {
      const [kept, dropped, indent] = cuts.slice(index, index + 3);
      const content = () => "\n" + " ".repeat(indent);
      edits.set(at + kept, {end: (at += kept + dropped), content});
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

  /** @type {(frame: Frame) => (text: Node, name: number) => Node} */
  #namer(frame) {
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
 * @type {(nodes: import("../types.js").RecordedNode[], tree: number | null, length: number) => string[]}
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
 * For each character, the index of the last stretch that it is in, or -1.
 * @param {Stretch[]} stretches
 * @param {number} length
 */
function innermost(stretches, length) {
  const indexes = new Int32Array(length).fill(-1);
  stretches.forEach(([start, end], index) => indexes.fill(index, start, end));
  return indexes;
}

/**
 * Makes the pieces of a question. Pointing at one shows all of the part that it would pick.
 * @param {Question} question
 * @returns {(text: Node, part: number) => Node}
 */
function picker({parts, pick}) {
  /** @type {[HTMLElement, Stretch][]} */
  const pieces = [];
  /** @type {Set<number>} */
  const reachable = new Set();
  const point = (/** @type {Stretch} */ [start, end]) => {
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
    const isFirst = !reachable.has(part) && reachable.add(part);
    const keys = isFirst && {role: "button", tabindex: 0, keydown, focus: enter, blur: leave};
    const pointer = {click, mouseenter: enter, mouseleave: leave};
    const element = html("span", {class: "part", ...pointer, ...keys}, text);
    pieces.push([element, parts[part]]);
    return element;
  };
}
