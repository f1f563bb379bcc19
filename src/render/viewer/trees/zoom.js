// A box that fits a picture into itself, until the reader zooms in. Then it scrolls.

import {html, reveal} from "../frame/dom.js";

/** A small picture is enlarged no more than this. */
export const LARGEST_SCALE = 1.9;
const ZOOM_STEP = 1.4;

export class ZoomBox {
  /** The element that holds the picture, and scrolls. */
  canvas = html("div", {class: "canvas", tabindex: 0, role: "group", "aria-label": "The tree"});
  #size = {width: 1, height: 1};
  /** The reader's zoom, as a multiple of the usual scale. */
  #zoom = 1;
  /** @type {Element | undefined} */
  #focus;

  /** @param {number} smallest The scale below which a picture scrolls, and shrinks no further. */
  constructor(smallest) {
    this.smallest = smallest;
    /** @type {(sign: string, label: string, zoom: () => number) => HTMLElement} */
    const button = (sign, label, zoom) =>
      html("button", {"aria-label": label, title: label, click: () => this.#zoomTo(zoom())}, sign);
    this.zoomOut = button("−", "Zoom out", () => this.#zoom / ZOOM_STEP);
    const buttons = [this.zoomOut, button("+", "Zoom in", () => this.#zoom * ZOOM_STEP)];
    this.element = html("div", {class: "tree"}, this.canvas, html("div", {class: "zoom"}, buttons));
    // A pinch on a touchpad comes as a turn of the wheel with Ctrl.
    const wheel = (/** @type {WheelEvent} */ event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.#zoomTo(this.#zoom * Math.exp(-event.deltaY / 300));
    };
    this.canvas.addEventListener("wheel", wheel, {passive: false});
  }

  /** The room for a picture, in pixels. */
  get room() {
    return {width: this.canvas.offsetWidth - 4, height: this.canvas.offsetHeight - 4};
  }

  /**
   * @param {SVGElement} picture
   * @param {{width: number, height: number}} size
   * @param {Element | undefined} focus The part of the picture to keep in view.
   */
  show(picture, size, focus) {
    const {scrollLeft: left, scrollTop: top} = this.canvas;
    this.canvas.replaceChildren(picture);
    [this.#size, this.#focus] = [size, focus];
    this.#scale();
    this.canvas.scrollTo({left, top});
    reveal(this.canvas, focus);
  }

  /** @param {number} zoom */
  #zoomTo(zoom) {
    this.#zoom = zoom;
    this.#scale();
    reveal(this.canvas, this.#focus);
  }

  #scale() {
    const [{width, height}, {room}] = [this.#size, this];
    const fitting = Math.max(
      0.01,
      Math.min(LARGEST_SCALE, room.width / width, room.height / height),
    );
    const usual = Math.max(this.smallest, fitting);
    // The reader can zoom out until the picture fits, and in to twice the largest usual scale.
    this.#zoom = Math.max(fitting / usual, Math.min(this.#zoom, (2 * LARGEST_SCALE) / usual));
    const scale = usual * this.#zoom;
    this.zoomOut.ariaDisabled = String(scale < 1.001 * fitting);
    const pixels = {width: `${width * scale}px`, height: `${height * scale}px`};
    Object.assign(this.canvas.querySelector("svg")?.style ?? {}, pixels);
  }
}
