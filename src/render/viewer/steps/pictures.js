// The pictures that a run draws.

import {fill, html, panel} from "../frame/dom.js";

/** Only this many of the latest pictures are shown. */
const SHOWN_PICTURES = 12;

/**
 * A text or a picture from a recording's `details`. A picture is an `img`, and not inline SVG, so
 * that no script in it can run.
 * @param {string | {svg: string}} detail
 * @param {string} alt
 */
export function detailView(detail, alt) {
  if (typeof detail === "string") return html("pre", {}, detail);
  return html("img", {alt, src: `data:image/svg+xml,${encodeURIComponent(detail.svg)}`});
}

export class PicturesView {
  #list = html("div", {tabindex: 0});
  element = panel("pictures", "Pictures", this.#list);
  /** How many pictures the run had drawn when the list was last filled. */
  #count = -1;

  /**
   * @param {import("../types.js").Run} run
   * @param {import("../types.js").Runs["details"]} details
   */
  constructor({frames, pictures}, details) {
    // What is drawn after the last step is shown with that step.
    const all = frames.flatMap((frame, at) => (frame.pictures ?? []).map((index) => ({at, index})));
    this.drawn = [...all, ...pictures.map((index) => ({at: frames.length - 1, index}))];
    this.details = details;
  }

  /** @param {number} position */
  show(position) {
    const count = this.drawn.filter(({at}) => at <= position).length;
    if (count === this.#count) return;
    this.#count = count;
    const first = Math.max(0, count - SHOWN_PICTURES);
    const images = this.drawn
      .slice(first, count)
      .map(({index}, at) => detailView(this.details[index], `Picture ${first + at + 1}`));
    fill(
      this.#list,
      count ? images.reverse() : html("p", {class: "aside"}, "Nothing is drawn yet."),
    );
  }
}
