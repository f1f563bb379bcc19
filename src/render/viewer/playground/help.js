// The help panel: the tables of the language's reference, which an editor's hover also shows.

import {inlineMarkdown} from "../editor/markdown.js";
import {html} from "../frame/dom.js";
import {catalogue} from "./catalogue.js";

const KEYS = [
  [
    "Tab, Shift+Tab",
    "Indents the line, or takes its indentation back. After Esc, Tab leaves the box",
  ],
  ["Ctrl+Space", "Lists the names that fit here. Tab takes one"],
  ["Ctrl+/", "Makes the lines a comment, or code again"],
];

/** The panel lies over the player, so that the script can be written beside it. */
export function helpPanel() {
  const parts = [
    ...catalogue.help,
    /** @type {[string, string[][]]} */ (["Keys in the editor", KEYS]),
  ];
  const row = (/** @type {string[]} */ [forms, meaning]) =>
    html(
      "tr",
      {},
      html("th", {scope: "row"}, inlineMarkdown(forms)),
      html("td", {}, inlineMarkdown(meaning)),
    );
  const sections = parts.map(([title, rows], index) =>
    html(
      "details",
      {open: index < 3},
      html("summary", {}, title),
      html("table", {}, rows.map(row)),
    ),
  );
  const show = (/** @type {boolean} */ on) => {
    [element.hidden, button.ariaExpanded] = [!on, String(on)];
    (on ? element : button).focus();
  };
  const keydown = (/** @type {Event} */ event) => {
    // The arrow keys scroll the panel, so they must not reach the player.
    event.stopPropagation();
    if (event instanceof KeyboardEvent && event.key === "Escape") show(false);
  };
  const close = html("button", {click: () => show(false)}, "Close");
  const attributes = {
    class: "panel help",
    "aria-label": "Help",
    tabindex: -1,
    hidden: true,
    keydown,
  };
  const element = html(
    "section",
    attributes,
    html("header", {}, html("h1", {}, "Help"), close),
    sections,
  );
  const button = html(
    "button",
    {"aria-expanded": "false", click: () => show(element.hidden)},
    "Help",
  );
  return {element, button};
}
