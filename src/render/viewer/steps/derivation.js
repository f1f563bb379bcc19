// Draws a derivation, with the premises of each judgement over a bar. Each judgement has its place
// from the start, and is visible from its step on. If the derivation is too wide, only the part
// around the current step is drawn.

import {fill, html, panel, reveal} from "../frame/dom.js";

/**
 * @typedef {object} Inference
 * @property {number} position The player's position for the step that concludes it.
 * @property {string} judgement
 * @property {string} rule
 * @property {Inference[]} premises
 * @property {Inference | null} conclusion The inference that it is a premise of.
 */

/** Letters are fitted to the box within these sizes, in rem. A column is about 0.6 of the size. */
const LETTERS = {least: 0.8, most: 1.4};
/** The widths, in columns, that judgements may be wrapped to. The first that fits is taken. */
const WRAPS = [200, 80, 56, 40];
/** The width that judgements are wrapped to if none of `WRAPS` fits. */
const TIGHTEST_WRAP = 28;
/** A part this many columns wide is drawn even in a narrower box, which then scrolls. */
const LEAST_ROOM = 120;

export class DerivationView {
  #box = html("div", {class: "proof", tabindex: 0});
  #position = 0;
  /** @type {Map<number, Inference>} By the number of its step. */
  #inferences = new Map();

  /** @param {import("../types.js").Frame[]} frames */
  constructor(frames) {
    this.frames = frames;
    const subject = html("pre", {class: "subject", tabindex: 0}, frames[0].program);
    this.element = panel("derivation", "The derivation for", subject, this.#box);
    frames.forEach(({number, program, step}, position) => {
      if (!step?.premises) return;
      const premises = step.premises.flatMap((premise) => this.#inferences.get(premise) ?? []);
      const inference = {position, judgement: program, rule: step.rule, premises, conclusion: null};
      for (const premise of premises) premise.conclusion = inference;
      this.#inferences.set(number, inference);
    });
    new ResizeObserver(() => this.show(this.#position)).observe(this.#box);
  }

  /** @param {number} position */
  show(position) {
    this.#position = position;
    const {offsetWidth: width, offsetHeight: height} = this.#box;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    // The columns that the box holds, in the smallest letters.
    const room = (width - 24) / (0.61 * LETTERS.least * rem);
    const {roots, levels} = this.#visiblePart(position, Math.max(room, LEAST_ROOM));
    const columns = (/** @type {number} */ wrap) => rowColumns(roots, levels, wrap, room);
    const wrap = WRAPS.find((each) => columns(each) <= 0.8 * room) ?? TIGHTEST_WRAP;

    const drawn = roots.map((each) => inferenceView(each, levels, position));
    const goesOn = position > 0 && roots[0].conclusion && html("div", {class: "dots"}, "⋮");
    const content = html("div", {}, html("div", {class: "premises"}, drawn), goesOn);
    fill(this.#box, content);
    content.style.cssText = `font-size: ${LETTERS.most}rem; --wrap: ${wrap}ch`;
    const share = Math.min(
      1,
      (width - 24) / content.offsetWidth,
      (height - 8) / content.offsetHeight,
    );
    content.style.fontSize = `${Math.max(LETTERS.least, LETTERS.most * share)}rem`;
    reveal(this.#box, content.querySelector(".latest > .judgement"));
  }

  /**
   * The largest part that fits around a position: the inferences at its foot, and how many levels
   * of premises to draw above them.
   * @param {number} position
   * @param {number} room The width in columns.
   */
  #visiblePart(position, room) {
    /** @type {(roots: Inference[], levels?: number) => boolean} */
    const fits = (roots, levels = Infinity) =>
      rowColumns(roots, levels, TIGHTEST_WRAP, room) <= room;
    const all = [...this.#inferences.values()];
    // A run that got stuck leaves several derivations.
    const finals = all.filter(({conclusion}) => !conclusion);
    if (fits(finals)) return {roots: finals, levels: Infinity};
    let root = all.findLast((inference) => inference.position <= position) ?? all[0];
    while (root.conclusion && fits([root.conclusion])) root = root.conclusion;
    return {roots: [root], levels: [Infinity, 5, 4, 3, 2].find((each) => fits([root], each)) ?? 1};
  }
}

/**
 * Estimates the columns that some inferences take, side by side. It stops once they exceed `room`.
 * @type {(row: Inference[], levels: number, wrap: number, room: number) => number}
 */
function rowColumns(row, levels, wrap, room) {
  let columns = -2;
  for (const {judgement, rule, premises} of row) {
    if (columns > room) break;
    const label = 0.75 * rule.length + 1;
    const above =
      levels > 0 ? rowColumns(premises, levels - 1, wrap, room - columns - 2 - label) : 0;
    columns += 2 + Math.max(above, Math.min(judgement.length, wrap) + 1) + label;
  }
  return columns;
}

/**
 * Cuts a judgement before each relation, such as ⊢ or ⇓, so that a long one wraps there first.
 * @param {string} judgement
 */
function clauses(judgement) {
  const parts = judgement.split(/ (?=[⊢⊨⇓⇒⟶] |: )/);
  return parts.flatMap((part, at) => [at > 0 && " ", html("span", {}, part)]);
}

/**
 * @param {Inference} inference
 * @param {number} levels How many levels of premises to draw. Dots stand for the rest.
 * @param {number} now The player's position.
 * @returns {HTMLElement}
 */
function inferenceView({position, judgement, rule, premises, conclusion}, levels, now) {
  const kinds = {
    later: position > now,
    latest: position === now,
    used: conclusion?.position === now,
  };
  const names = Object.entries(kinds).flatMap(([name, holds]) => (holds ? [name] : []));
  const isCut = levels === 0 && premises.length > 0;
  const above = isCut ? [] : premises.map((premise) => inferenceView(premise, levels - 1, now));
  return html(
    "div",
    {class: ["inference", ...names].join(" ")},
    isCut ? html("div", {class: "dots"}, "⋮") : html("div", {class: "premises"}, above),
    !isCut && html("div", {class: "bar"}),
    !isCut && html("div", {class: "by"}, rule),
    html("div", {class: "judgement"}, clauses(judgement)),
  );
}
