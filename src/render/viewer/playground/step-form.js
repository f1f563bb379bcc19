// "Step a program": a program, its stepper, and the user's changes to the stepper's own walks.

import {catalogue, exampleNamed, lessonNamed, predefinedText} from "./catalogue.js";
import {fill, html, toggle} from "../frame/dom.js";
import {Editor} from "../editor/editor.js";
import {menu, optionsByTopic, plainOptions, showName} from "./menus.js";

/** In a link, this and a path name the setting that holds a changed file of the stepper. */
const CHANGED = "changed:";

export class StepForm {
  /** The name of the file that the program came from. */
  #file = "";
  /** The user's text for each predefined file that they have changed. @type {Map<string, string>} */
  #changes = new Map();

  /** @param {import("./menus.js").Changes} changes */
  constructor({typed, picked}) {
    this.program = new Editor("Program", typed, (file, input) =>
      picked(() => this.#take(file, input, file)),
    );
    const changed = () => {
      this.#keepChange();
      typed();
    };
    const replace = (/** @type {string} */ text) =>
      picked(() => {
        this.walk.text = text;
        this.#keepChange();
      });
    this.walk = new Editor("Walk of the stepper", changed, (_, text) => replace(text));
    this.walk.context = () => ({name: this.files.value.replace(/\.walk$/, "")});

    const examples = plainOptions(
      catalogue.examples.filter(({stepper}) => stepper).map(({name}) => name),
    );
    const steppers = optionsByTopic(catalogue.lessons.filter(({steps}) => steps));
    this.examples = menu("Example program", examples, (name) =>
      picked(() => this.#take(name, exampleNamed(name)?.text ?? "")),
    );
    this.steppers = menu("Stepper", steppers, () => picked(() => this.#pickStepper()));
    this.files = menu("File of the stepper", [], () => this.#showFile());
    this.undo = html(
      "button",
      {click: () => replace(predefinedText(this.files.value))},
      "Undo changes",
    );
    this.fileParts = [this.files, this.undo, this.walk.element];
    this.opener = toggle("Change the stepper", (on) => this.#reveal(on));
    this.program.element.classList.add("main");
    this.walk.element.classList.add("main", "larger");
    this.element = html(
      "div",
      {class: "form"},
      html(
        "div",
        {class: "row"},
        html("h2", {}, "Program"),
        this.examples,
        this.steppers,
        this.program.opener,
      ),
      this.program.element,
      html("div", {class: "row"}, this.opener, this.files, this.undo),
      this.walk.element,
    );
    this.restore({using: "stepper", input: exampleNamed("factorial.js")?.text ?? ""});
  }

  /** @returns {import("../types.js").Settings} */
  get settings() {
    const changes = [...this.#changes].map(([path, text]) => [CHANGED + path, text]);
    return {
      using: this.steppers.value,
      file: this.#file,
      input: this.program.text,
      ...Object.fromEntries(changes),
    };
  }

  get title() {
    return this.examples.value || "steps";
  }

  /** @param {import("../types.js").Settings} settings */
  restore({using = this.steppers.value, input = this.program.text, file = "", ...rest}) {
    const changes = Object.entries(rest).filter(([name]) => name.startsWith(CHANGED));
    this.#changes = new Map(changes.map(([name, text]) => [name.slice(CHANGED.length), text]));
    showName(this.steppers, using);
    this.#showProgram(file, input);
    this.#reveal(this.#changes.size > 0 || this.opener.ariaPressed === "true");
  }

  /** Each editor, by the name that errors have for its text. */
  get editors() {
    return new Map([
      [this.files.value, this.walk],
      [this.#file || "input", this.program],
    ]);
  }

  get #stepper() {
    return lessonNamed(this.steppers.value);
  }

  /**
   * Takes a program, and the stepper that its name's extension calls for.
   * @param {string} name
   * @param {string} text
   */
  #take(name, text, file = "") {
    const extension = name.replace(/.*\./, ".").toLowerCase();
    const alike = catalogue.examples.find(
      (example) => example.stepper && example.name.endsWith(extension),
    );
    if (alike?.stepper && alike.format !== this.#stepper?.format)
      this.steppers.value = alike.stepper;
    this.#showProgram(file, text);
  }

  /** Replaces an example in another language by the stepper's example. The user's own text stays. */
  #pickStepper() {
    const example = catalogue.examples.find(({text}) => text === this.program.text);
    const suited =
      example && example.format !== this.#stepper?.format && exampleNamed(this.#stepper?.input);
    this.#showProgram(this.#file, suited ? suited.text : this.program.text);
  }

  /** @type {(file: string, text: string) => void} */
  #showProgram(file, text) {
    [this.#file, this.program.format, this.program.text] = [
      file,
      this.#stepper?.format ?? "",
      text,
    ];
    showName(
      this.examples,
      file || (catalogue.examples.find((example) => example.text === text)?.name ?? ""),
    );
    const paths = this.#stepper?.files ?? [];
    const likely = [...this.#changes.keys(), this.files.value].find((path) => paths.includes(path));
    fill(
      this.files,
      paths.toSorted().map((value) => html("option", {value})),
    );
    this.files.value = likely ?? paths.find((path) => path.endsWith("redex.walk")) ?? paths[0];
    this.#showFile();
  }

  #showFile() {
    const path = this.files.value;
    this.walk.format = path.endsWith(".walk") ? "walk" : this.program.format;
    this.walk.text = this.#changes.get(path) ?? predefinedText(path);
    this.#labelChanges();
  }

  #keepChange() {
    const [path, text] = [this.files.value, this.walk.text];
    if (text === predefinedText(path)) this.#changes.delete(path);
    else this.#changes.set(path, text);
    this.#labelChanges();
  }

  #labelChanges() {
    for (const option of this.files.options)
      option.text = option.value + (this.#changes.has(option.value) ? " (changed)" : "");
    this.undo.disabled = !this.#changes.has(this.files.value);
    this.opener.classList.toggle("changed", this.#changes.size > 0);
  }

  /** @param {boolean} on Whether the editor for the stepper's walks is shown. */
  #reveal(on) {
    this.opener.ariaPressed = String(on);
    for (const part of this.fileParts) part.hidden = !on;
  }
}
