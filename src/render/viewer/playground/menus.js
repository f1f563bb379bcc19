// The menus and boxes that both forms are made of.

import {html} from "../frame/dom.js";

/**
 * How a form tells the playground of a change. What is picked or opened replaces the user's text.
 * @typedef {object} Changes
 * @property {() => void} typed
 * @property {(replace: () => void) => void} picked
 * @property {(replace: (tree: string | undefined) => void) => void} continued It gives the tree that
 *   the steps on show lead to, unless they are still at their start, and plays the new ones.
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
