// The data that is embedded in the playground's page: the lessons, the examples, the exercises, and
// in the version without a server the engine itself. `src/playground/catalogue.rs` writes it.

import {pageData} from "../frame/dom.js";
import {withoutTests} from "../frame/script.js";

/** @type {import("../types.js").Catalogue} */
export const catalogue = pageData();

/** @param {string} name */
export function lessonNamed(name) {
  return catalogue.lessons.find((lesson) => lesson.name === name);
}

/** @param {string | undefined} name */
export function exampleNamed(name) {
  return catalogue.examples.find((example) => example.name === name);
}

/**
 * A predefined file, without its tests.
 * @param {string} path
 */
export function predefinedText(path) {
  return path in catalogue.files ? `${withoutTests(catalogue.files[path])}\n` : "";
}
