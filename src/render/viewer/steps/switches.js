// The switches: two menus that say which steps are shown, and in which notation for lists. A
// recording holds a run for each of their settings, so they only choose among those runs.

import {fragment, html, setFragment} from "../frame/dom.js";

/** @typedef {import("../types.js").View} View */

/** @type {Record<string, string>} */
const LABELS = {
  all: "All steps",
  own: "Own steps",
  calls: "Calls only",
  pairs: "[1, [2, null]]",
  list: "list(1, 2)",
};

export class Switches {
  /**
   * @param {import("../types.js").StepsRecording} recording
   * @param {() => void} changed
   */
  constructor(recording, changed) {
    this.views = recording.views;
    this.runs = [recording, ...recording.others];
    const link = fragment();
    this.view = this.#nearest(link.get("steps"), link.get("notation"));
    // A menu is hidden unless changing it alone can lead to another run.
    const matters = (/** @type {"steps" | "notation"} */ key) => {
      const other = key === "steps" ? "notation" : "steps";
      return this.views.some((a) =>
        this.views.some((b) => a[other] === b[other] && a.run !== b.run),
      );
    };
    /** @type {(key: "steps" | "notation", label: string) => HTMLElement} */
    const menu = (key, label) => {
      const change = () => {
        const chosen = {...this.view, [key]: select.value};
        this.view = this.#nearest(chosen.steps, chosen.notation);
        setFragment({[key]: select.value});
        changed();
      };
      const options = Object.keys(LABELS)
        .filter((value) => this.views.some((view) => view[key] === value))
        .map((value) => html("option", {value, selected: value === this.view[key]}, LABELS[value]));
      const attributes = {"aria-label": label, title: label, hidden: !matters(key), change};
      const select = html("select", attributes, options);
      return select;
    };
    this.elements = [menu("steps", "Steps to show"), menu("notation", "Notation for lists")];
  }

  get run() {
    return this.runs[this.view.run];
  }

  /** The run that has the tree of calls, if there is any call. */
  get callsRun() {
    const run = this.runs[this.#nearest("calls", this.view.notation).run];
    return run.calls.length > 0 ? run : null;
  }

  /**
   * The recorded view that is nearest to these settings. The choice of steps counts for more.
   * @param {string | null} steps
   * @param {string | null} notation
   */
  #nearest(steps, notation) {
    /** @type {(views: View[], key: "steps" | "notation", value: string | null) => View[]} */
    const preferring = (views, key, value) => {
      const matching = views.filter((view) => view[key] === value);
      return matching.length > 0 ? matching : views;
    };
    return preferring(preferring(this.views, "steps", steps), "notation", notation)[0];
  }
}
