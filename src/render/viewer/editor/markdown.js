// The little Markdown that the manual, the exercises and the messages have: code, and links.

import {html} from "../frame/dom.js";

/**
 * Turns a line of Markdown into text and `code` elements. A link keeps only its words, since the
 * page has nothing to link to.
 * @param {string} text
 */
export function inlineMarkdown(text) {
  return text
    .split(/(`` .*? ``|`[^`]*`)/)
    .map((part, index) =>
      index % 2
        ? html("code", {}, part.replace(/^`` (.*) ``$|^`(.*)`$/s, "$1$2"))
        : part.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1"),
    );
}
