// The menus that the playground's three forms share, and how a form reports a change.

import {html} from "../frame/dom.js";

/**
 * How a form tells the playground of a change, so that it runs the form again.
 * @typedef {object} Changes
 * @property {() => void} typed The user has typed in a box.
 * @property {(replace: () => void) => void} picked A menu or a file is about to replace the user's
 *   text. The playground saves the form in the browser's history, and then calls `replace`.
 * @property {(replace: (tree: string | undefined) => void) => void} continued The key box starts
 *   another operation. `replace` gets the tree that the steps on show end with, or nothing if the
 *   player is still at step 0. The new steps are then played.
 */

/**
 * @param {string} label
 * @param {Node[]} options
 * @param {(value: string) => void} pick
 */
export function menu(label, options, pick) {
  const change = () => pick(select.value);
  const select = html("select", {"aria-label": label, title: label, change}, options);
  return select;
}

/** @param {string[]} names */
export function plainOptions(names) {
  return names.map((name) => html("option", {}, name));
}

/** @param {import("../types.js").Lesson[]} lessons */
export function optionsByTopic(lessons) {
  return [...new Set(lessons.map(({topic}) => topic))].map((label) =>
    html(
      "optgroup",
      {label},
      lessons
        .filter(({topic}) => topic === label)
        .map(({name, summary}) => html("option", {title: summary ?? false}, name)),
    ),
  );
}

/**
 * Makes a menu of examples show a name, which may be that of the user's own file.
 * @param {HTMLSelectElement} select
 * @param {string} name
 */
export function showName(select, name) {
  select.querySelector("[hidden]")?.remove();
  select.value = name;
  if (select.value !== name || !name)
    select.append(
      html("option", {hidden: true, selected: true, value: name}, name || "(your own)"),
    );
}
