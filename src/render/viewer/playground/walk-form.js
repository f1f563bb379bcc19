// "Walk a tree": a script, its arguments, a tree, and perhaps a grammar to read that with.

import {catalogue, exampleNamed, lessonNamed, predefinedText} from "./catalogue.js";
import {html} from "../frame/dom.js";
import {Editor} from "../editor/editor.js";
import {KeyBox} from "./key-box.js";
import {menu, optionsByTopic, plainOptions, showName} from "./menus.js";

const ANY_FORMAT = "any format";

export class WalkForm {
  /** The name of the file that the tree came from. */
  #file = "";
  /** The example that came with the last lesson. Any other tree is the user's choice, and stays. */
  #lessonInput = "";

  /** @param {import("./menus.js").Changes} changes */
  constructor({typed, picked, continued}) {
    const input = () => {
      this.#offerLevels();
      typed();
    };
    this.script = new Editor("Script", input, (_, text) => picked(() => (this.script.text = text)));
    this.script.format = "walk";
    this.script.context = () => ({name: this.lessons.value, arguments: this.arguments.value});
    this.grammar = new Editor("Grammar", input, (_, text) =>
      picked(() => (this.grammar.text = text)),
    );
    this.tree = new Editor("Tree", input, (file, input) =>
      picked(() => this.restore({file, input, format: this.#hasGrammar ? "grammar" : ANY_FORMAT})),
    );
    this.arguments = html("input", {
      "aria-label": "Arguments",
      placeholder: "key=7; other=x",
      input,
    });
    this.rule = html("input", {"aria-label": "Rule", placeholder: "--rule to start from", input});

    const lessons = optionsByTopic(catalogue.lessons.filter(({steps}) => !steps));
    const examples = plainOptions(catalogue.examples.map(({name}) => name));
    const formats = plainOptions([ANY_FORMAT, ...catalogue.formats, "grammar"]);
    this.lessons = menu("Predefined walk", lessons, (name) => picked(() => this.#pickLesson(name)));
    this.examples = menu("Example tree", examples, (name) => picked(() => this.#pickExample(name)));
    this.formats = menu("Format", formats, (format) => picked(() => this.restore({format})));
    const click = () => picked(() => this.restore({format: "levels"}));
    this.levels = html("button", {click}, "Read this list as a binary tree, level by level");
    const tidy = html(
      "button",
      {title: "Lay the script out", click: () => this.script.tidy()},
      "Tidy",
    );
    this.keyBox = new KeyBox((name, keys) => continued((tree) => this.#operate(name, keys, tree)));

    const row = (/** @type {string} */ heading, /** @type {Node[]} */ ...controls) =>
      html("div", {class: "row"}, html("h2", {}, heading), controls);
    this.grammarParts = [row("Grammar", this.rule, this.grammar.opener), this.grammar.element];
    this.script.element.classList.add("main");
    this.element = html(
      "div",
      {class: "form"},
      row("Walk", this.lessons, this.arguments, tidy, this.script.opener),
      this.keyBox.element,
      this.script.element,
      row("Tree", this.examples, this.formats, this.tree.opener),
      this.tree.element,
      this.levels,
      this.grammarParts,
    );
    this.#pickLesson("toString");
  }

  /** @returns {import("../types.js").Settings} */
  get settings() {
    return {
      name: this.lessons.value,
      script: this.script.text,
      arguments: this.arguments.value,
      format: this.formats.value,
      ...(this.#hasGrammar && {grammar: this.grammar.text, rule: this.rule.value}),
      file: this.#file,
      input: this.tree.text,
    };
  }

  get title() {
    return /^walk (\w+)/m.exec(this.script.text)?.[1] ?? "walk";
  }

  /** @param {import("../types.js").Settings} settings What is left out stays as it is. */
  restore(settings) {
    const all = {grammar: this.grammar.text, rule: this.rule.value, ...this.settings, ...settings};
    const {name, script, format, grammar, rule, input} = /** @type {Record<string, string>} */ (
      all
    );
    this.#file = "input" in settings ? (settings.file ?? "") : this.#file;
    this.tree.format = format;
    [this.script.text, this.grammar.text, this.tree.text] = [script, grammar, input];
    [this.formats.value, this.rule.value] = [format, rule];
    this.arguments.value = settings.arguments ?? this.arguments.value;
    showName(this.lessons, name);
    this.keyBox.offerFor(name);
    showName(
      this.examples,
      this.#file || (catalogue.examples.find(({text}) => text === input)?.name ?? ""),
    );
    for (const part of this.grammarParts) part.hidden = !this.#hasGrammar;
    this.#offerLevels();
  }

  /**
   * Offers to read a flat list as `levels`, in which programming exercises often give a binary
   * tree. It does so if the list has nulls, or if the lesson is about a structure of keys.
   */
  #offerLevels() {
    const isFlat = /^\s*\[[^[\]{}]*\]\s*$/.test(this.tree.text);
    const isLikely = /\b(null|None)\b/.test(this.tree.text) || !this.keyBox.element.hidden;
    this.levels.hidden = !(isFlat && isLikely && this.formats.value === ANY_FORMAT);
  }

  /** Each editor, by the name that errors have for its text. */
  get editors() {
    return new Map([
      ["script", this.script],
      ["grammar", this.grammar],
      [this.#file || "input", this.tree],
    ]);
  }

  get #hasGrammar() {
    return this.formats.value === "grammar";
  }

  /** @param {string} name */
  #pickLesson(name) {
    const lesson = lessonNamed(name);
    if (!lesson) return;
    this.restore({name, script: predefinedText(lesson.files[0]), arguments: lesson.arguments});
    const isUnsuited = lesson.format && lesson.format !== this.formats.value;
    if (isUnsuited || this.tree.text === this.#lessonInput) {
      this.#pickExample(lesson.input);
      this.#lessonInput = this.tree.text;
    }
  }

  /**
   * Sets the form up for an operation of the key box, on `tree` if one is given.
   * @type {(name: string, keys: string | null, tree: string | undefined) => void}
   */
  #operate(name, keys, tree) {
    const others = this.arguments.value.split(";").map((each) => each.trim());
    const kept = others.filter((each) => each && !/^keys\s*=/.test(each));
    // The user's changes to the script are kept until they choose another operation.
    const script = name === this.lessons.value ? this.script.text : predefinedText(`${name}.walk`);
    this.restore({
      name,
      script,
      arguments: [...(keys ? [`keys=${keys}`] : []), ...kept].join("; "),
      ...(tree !== undefined && {input: tree, format: "term"}),
    });
    // This tree belongs to the structure, so another lesson brings its own.
    this.#lessonInput = this.tree.text;
  }

  /** @param {string} name */
  #pickExample(name) {
    const example = exampleNamed(name);
    if (!example) return;
    const {text, format, grammar, rule = ""} = example;
    this.restore({
      input: text,
      format: format === "term" ? ANY_FORMAT : format,
      ...(grammar && {grammar, rule}),
    });
  }
}
