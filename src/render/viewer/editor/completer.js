// The list of completions that opens while a word is typed. Tab takes the marked name. Enter does
// so only after the arrow keys have chosen one, as it would otherwise get in the way of a new line.

import {fill, html} from "../frame/dom.js";
import {inlineMarkdown} from "./markdown.js";
import {typeInto} from "./typing.js";

/** @typedef {[string, string | null]} Completion A name, and what the manual says of it. */

/** The list opens by itself once a word has this many letters. */
const FIRST_LETTERS = 2;
const MOST_NAMES = 8;

export class Completer {
  #list = html("ul", {role: "listbox", "aria-label": "Completions"});
  #about = html("p", {class: "aside", role: "status"});
  element = html("div", {class: "completions", hidden: true}, this.#list, this.#about);
  /** @type {Completion[]} */
  #shown = [];
  #marked = 0;
  #isChosen = false;

  /**
   * @param {HTMLTextAreaElement} box
   * @param {(before: string) => Promise<unknown>} ask Gives the completions after this text.
   */
  constructor(box, ask) {
    this.box = box;
    this.ask = ask;
    box.addEventListener("input", (event) => {
      const isLetter = event instanceof InputEvent && /^\w$/.test(event.data ?? "");
      if (isLetter && this.#word.length >= FIRST_LETTERS) this.#open();
      else this.#show([]);
    });
    box.addEventListener("keydown", (event) => this.#pressed(event));
    for (const name of ["blur", "click", "scroll"])
      box.addEventListener(name, () => this.#show([]));
  }

  get #before() {
    return this.box.value.slice(0, this.box.selectionStart);
  }

  /** The word that ends at the caret. After `use` it may have slashes, as a walk's name does. */
  get #word() {
    const line = this.#before.slice(this.#before.lastIndexOf("\n") + 1).slice(-200);
    return (/^\s*use /.test(line) ? /[\w/]*$/ : /\w*$/).exec(line)?.[0] ?? "";
  }

  async #open() {
    const [before, word] = [this.#before, this.#word];
    const fitting = (/** @type {Completion[]} */ all) =>
      all.filter(([name]) => name.startsWith(word) && name !== word);
    this.#show(fitting(this.#shown));
    const answer = await this.ask(before);
    if (Array.isArray(answer) && before === this.#before && document.activeElement === this.box) {
      this.#show(fitting(answer).slice(0, MOST_NAMES));
    }
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const {key} = event;
    const move = key === "ArrowDown" ? 1 : key === "ArrowUp" ? this.#shown.length - 1 : 0;
    if (key === " " && event.ctrlKey) this.#open();
    else if (this.element.hidden) return;
    else if (key.startsWith("Arrow") && move)
      this.#mark(this.#isChosen || move > 1 ? (this.#marked + move) % this.#shown.length : 0, true);
    else if (key === "Tab" || (key === "Enter" && this.#isChosen)) this.#take(this.#marked);
    else if (key === "Escape") this.#show([]);
    else return void (key.length > 1 && this.#show([]));
    event.preventDefault();
  }

  /** @param {number} index */
  #take(index) {
    const end = this.box.selectionStart;
    typeInto(this.box, [end - this.#word.length, end], this.#shown[index][0]);
    this.#show([]);
  }

  /** @param {Completion[]} completions */
  #show(completions) {
    this.#shown = completions;
    this.element.hidden = completions.length === 0;
    if (this.element.hidden) return;
    const item = (/** @type {Completion} */ [name], /** @type {number} */ index) => {
      const mousedown = (/** @type {Event} */ event) => {
        event.preventDefault();
        this.#take(index);
      };
      return html("li", {role: "option", mousedown}, name);
    };
    fill(this.#list, completions.map(item));
    this.#mark(0, false);
    const {top, left} = this.box.getBoundingClientRect();
    const lines = this.#before.split("\n");
    const column = (lines.at(-1)?.length ?? 0) - this.#word.length;
    this.element.style.top = `calc(${top - this.box.scrollTop}px + 0.6rem + ${1.5 * lines.length}em)`;
    this.element.style.left = `min(${left - this.box.scrollLeft}px + ${column}ch, 100vw - 20rem)`;
  }

  /** @type {(index: number, isChosen: boolean) => void} */
  #mark(index, isChosen) {
    [this.#marked, this.#isChosen] = [index, isChosen];
    [...this.#list.children].forEach((item, at) => (item.ariaSelected = String(at === index)));
    this.#list.classList.toggle("chosen", isChosen);
    fill(
      this.#about,
      inlineMarkdown(
        (this.#shown[index][1] ?? "").replace(/```walk\n(.*)\n```/, "`$1`").replace("\n\n", "\n"),
      ),
    );
  }
}
