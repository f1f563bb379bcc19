// The box that inserts a key in a structure, or deletes one, going on from the tree as it stands.

import {html} from "../frame/dom.js";
import {catalogue} from "./catalogue.js";

/** The label of each operation's button. An operation is a lesson, such as `avl/insert`. */
const OPERATIONS = {insert: "Insert", delete: "Delete", pop: "Take the root"};

export class KeyBox {
  /** @param {(lesson: string, keys: string | null) => void} operate `keys` is a list, as text. */
  constructor(operate) {
    this.folder = "";
    const key = html("input", {"aria-label": "Key", placeholder: "7, or several: 7, 3"});
    this.buttons = Object.entries(OPERATIONS).map(([name, label]) => {
      const click = () => {
        const keys = key.value.split(/[\s,;[\]]+/).filter(Boolean);
        // A word that could be read as something else is put in quotes.
        const written = keys.map((each) => (/^[\w.-]+$/.test(each) ? each : JSON.stringify(each)));
        key.value = "";
        if (name === "pop") return operate(`${this.folder}/pop`, null);
        key.focus();
        if (keys.length > 0) operate(`${this.folder}/${name}`, `[${written.join(", ")}]`);
      };
      return {name, button: html("button", {click}, label)};
    });
    key.addEventListener(
      "keydown",
      (event) => event.key === "Enter" && this.buttons[0].button.click(),
    );
    const buttons = this.buttons.map(({button}) => button);
    this.element = html("div", {class: "row"}, html("h2", {}, "Key"), key, buttons);
  }

  /**
   * Shows a button for each operation in the lesson's folder, and hides the box if there is none.
   * @param {string} lesson
   */
  offerFor(lesson) {
    this.folder = lesson.split("/")[0];
    for (const {name, button} of this.buttons) {
      button.hidden = !catalogue.lessons.some((each) => each.name === `${this.folder}/${name}`);
    }
    this.element.hidden = this.buttons.every(({button}) => button.hidden);
  }
}
