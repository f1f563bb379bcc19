// A text box with line numbers and colours, which marks lines, underlines problems and opens files.
// It is an ordinary `<textarea>` with transparent text, over a coloured copy of that text.

import {catalogue} from "../playground/catalogue.js";
import {colouredLines} from "../frame/colours.js";
import {fill, html} from "../frame/dom.js";
import {ask, tooLarge} from "../playground/engine.js";
import {Completer} from "./completer.js";
import {helpWithTyping, typeInto} from "./typing.js";

/** @typedef {import("../types.js").Colour} Colour */

/** @typedef {{line: number, column: number, length: number, name: string}} Underline Counted from 1. */

const COLOURING_PAUSE_MS = 150;
/** The formats that have `//` for a comment. */
const CODE = ["walk", "source"];

export class Editor {
  /** The name of the text's format, for its colours. */
  format = "";
  /** What to send with a script's text, so that the engine finds the files that it uses. */
  context = () => ({});
  /** @type {Underline[]} */
  #underlines = [];
  /** The coloured copy that lies under the box, with a row for each line. */
  #rows = html("div", {class: "rows", "aria-hidden": "true"}, html("div"));
  #notice = html("p", {class: "notice", role: "status"});
  #painted = {text: "", colours: /** @type {Colour[]} */ ([])};
  /** @type {number | undefined} The timer that asks for new colours after a pause in typing. */
  #waiting;

  /**
   * @param {string} label
   * @param {() => void} typed
   * @param {(name: string, text: string) => void} opened
   */
  constructor(label, typed, opened) {
    const input = () => {
      this.#paint(moved(this.#painted, this.text));
      typed();
    };
    const scroll = () => this.#rows.scrollTo(this.box.scrollLeft, this.box.scrollTop);
    const open = (/** @type {File | undefined} */ file) =>
      file &&
      readText(file).then(
        (text) => opened(file.name, text),
        (why) => fill(this.#notice, `✗ ${file.name}: ${why}`),
      );
    const drop = (/** @type {Event} */ event) => {
      const file = event instanceof DragEvent ? event.dataTransfer?.files[0] : undefined;
      if (file) event.preventDefault();
      open(file);
    };
    const plain = {wrap: "off", spellcheck: "false", autocapitalize: "off", autocomplete: "off"};
    this.box = html("textarea", {"aria-label": label, ...plain, input, scroll, drop});
    const change = () => {
      open(chooser.files?.[0]);
      chooser.value = "";
    };
    const chooser = html("input", {type: "file", hidden: true, change});
    const title = `Open a ${label.toLowerCase()} from a file`;
    this.opener = html(
      "button",
      {title, "aria-label": title, click: () => chooser.click()},
      "Open…",
    );
    const completer = new Completer(this.box, async (before) =>
      this.format === "walk"
        ? ask({...this.context(), want: "completions", script: this.text, before})
        : [],
    );
    helpWithTyping(this.box, () => CODE.includes(this.format));
    const leaving = html("p", {class: "aside leaving"}, "Esc, then Tab, leaves the box");
    this.element = html(
      "div",
      {class: "editor"},
      this.#rows,
      this.box,
      leaving,
      this.#notice,
      completer.element,
      chooser,
    );
  }

  /** Lays a script out as `sitta fmt` does. */
  async tidy() {
    const script = this.text;
    /** @type {{kind: "file", text: string} | import("../types.js").Refusal} */
    const answer = await ask({want: "tidy", script});
    if (answer.kind === "error")
      return fill(this.#notice, "✗ Only a script with no syntax errors can be tidied.");
    if (script !== this.text || script === answer.text) return;
    this.box.focus();
    typeInto(this.box, [0, script.length], answer.text, 0);
  }

  /** @param {Underline[]} underlines */
  underline(underlines) {
    this.#underlines = underlines;
    this.#colour(this.#painted.colours);
  }

  /** @type {(line: number, column: number) => void} */
  putCaretAt(line, column) {
    const lines = this.text.split("\n").slice(0, line);
    const before = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
    const offset = [...lines, before].join("\n").length;
    this.box.setSelectionRange(offset, offset);
    this.box.focus();
  }

  get text() {
    return this.box.value;
  }

  set text(text) {
    if (text === this.text) return;
    this.box.value = text;
    this.box.scrollTo(0, 0);
    this.#paint([]);
  }

  /**
   * Gives lines a class, in place of any that they had, and brings the last one into view.
   * @param {[number, string][]} lines Counted from 1.
   */
  mark(lines) {
    for (const row of this.#rows.querySelectorAll(":scope > [class]")) row.removeAttribute("class");
    for (const [line, name] of lines)
      this.#rows.children[line - 1]?.classList.add(...name.split(" "));
    const last = this.#rows.children[(lines.at(-1)?.[0] ?? 0) - 1];
    // While the user types, the box stays where they are.
    if (!(last instanceof HTMLElement) || document.activeElement === this.box) return;
    const top = last.offsetTop - this.box.scrollTop;
    if (top < 0 || top + 2 * last.offsetHeight > this.box.clientHeight) {
      this.box.scrollTop = last.offsetTop - this.box.clientHeight / 2;
    }
  }

  /**
   * Makes the rows anew for a changed text, and asks the engine for its colours.
   * @param {Colour[]} colours The colours to use until the engine answers.
   */
  #paint(colours) {
    fill(this.#notice);
    this.#underlines = [];
    fill(
      this.#rows,
      this.text.split("\n").map(() => html("div")),
    );
    this.#colour(colours);
    clearTimeout(this.#waiting);
    this.#waiting = setTimeout(async () => {
      const input = this.text;
      const answer = await ask({want: "colours", format: this.format, input});
      // A program that does not parse gets no colours, and keeps its old ones.
      if (Array.isArray(answer) && answer.length > 0 && input === this.text) this.#colour(answer);
    }, COLOURING_PAUSE_MS);
  }

  /** @param {Colour[]} colours */
  #colour(colours) {
    this.#painted = {text: this.text, colours};
    const rows = [...this.#rows.children];
    colouredLines(this.text, colours).forEach((line, index) => fill(rows[index], line));
    const lines = this.text.split("\n");
    for (const {line, column, length, name} of this.#underlines.filter(
      ({line}) => line <= rows.length,
    )) {
      // An invisible copy of the line up to the fault puts the underline in its place.
      const characters = [...`${lines[line - 1]} `];
      const start = Math.min(column, characters.length) - 1;
      const [before, fault] = [
        characters.slice(0, start),
        characters.slice(start, start + Math.max(1, length)),
      ];
      rows[line - 1].append(
        html(
          "span",
          {class: "underline"},
          before.join(""),
          html("u", {class: name}, fault.join("")),
        ),
      );
    }
    this.#rows.scrollTo(this.box.scrollLeft, this.box.scrollTop);
  }
}

/**
 * Shifts a text's colours to fit an edited text. Colours that the edit cuts into are dropped.
 * @param {{text: string, colours: Colour[]}} before
 * @param {string} edited
 * @returns {Colour[]}
 */
function moved({text, colours}, edited) {
  const growth = edited.length - text.length;
  let [from, to] = [0, text.length];
  while (from < to && text[from] === edited[from]) from++;
  while (to > from && to + growth > from && text[to - 1] === edited[to + growth - 1]) to--;
  return colours
    .filter(([start, end]) => end <= from || start >= to || (start <= from && end >= to))
    .map(([start, end, name]) => [
      start < to ? start : start + growth,
      end <= from ? end : end + growth,
      name,
    ]);
}

/**
 * A file's text. It is read as UTF-16 if it has that byte-order mark, else as UTF-8 if it is valid,
 * else as Windows-1252.
 * @param {File} file
 */
async function readText(file) {
  if (file.size > catalogue.limits.bytes) throw tooLarge().error.message;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = {"255,254": "utf-16le", "254,255": "utf-16be"}[bytes.subarray(0, 2).join()];
  let text;
  try {
    text = new TextDecoder(marked ?? "utf-8", {fatal: true}).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw "this is not a text file";
  return text;
}
