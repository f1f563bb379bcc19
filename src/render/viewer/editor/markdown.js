// The little Markdown that the manual, the exercises and the messages have: code, and links.

import {html} from "../frame/dom.js";

/** @param {string} text A link keeps only its words, as the page has nothing to link to. */
export function inlineMarkdown(text) {
  return text.split(/(`` .*? ``|`[^`]*`)/).map((part, index) =>
    index % 2 ? html("code", {}, part.replace(/^`` (.*) ``$|^`(.*)`$/s, "$1$2")) : part.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1"),
  );
}
