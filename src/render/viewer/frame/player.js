// The player: the buttons, slider and keys that move through a recording. It knows only a range of
// positions, and calls its view to draw one. The position is kept in the address, as `#step=3`.

import {fragment, html, setFragment, svg} from "./dom.js";

const ICONS = {
  first: "M5 4h3v16H5zM20 4v16L9 12z",
  back: "M16 3l2 2-7 7 7 7-2 2-9-9z",
  play: "M7 4v16l13-8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  next: "M8 3L6 5l7 7-7 7 2 2 9-9z",
  last: "M16 4h3v16h-3zM4 4v16l11-8z",
};
const STEP_MS = 1200;
const SPEEDS = [0.5, 1, 2, 4, 8];
/** The speed is shared, so that it stays when one player takes the place of another. */
let speed = 1;

/** The milliseconds for which a position is shown while the player plays. */
export function stepTime() {
  return STEP_MS / speed;
}

/** @param {keyof typeof ICONS} name */
function icon(name) {
  return svg("svg", {viewBox: "0 0 24 24", "aria-hidden": "true"}, svg("path", {d: ICONS[name]}));
}

export class Player {
  position = 0;
  /** @type {number | undefined} It is defined only while the player plays. */
  #timer;
  /** @type {Map<string, () => void>} */
  #keys = new Map();
  #stopped = new AbortController();

  /**
   * @param {number} first
   * @param {number} last
   * @param {(position: number) => string} show Draws a position, and gives the counter's text.
   */
  constructor(first, last, show) {
    this.first = first;
    this.last = last;
    this.show = show;
    this.toFirst = this.#button("first", "First", "Home", () => this.go(first));
    this.back = this.#button("back", "Back", "ArrowLeft", () => this.go(this.position - 1));
    this.playButton = this.#button("play", "Play", " ", () => this.#setPlaying(!this.#isPlaying));
    this.next = this.#button("next", "Next", "ArrowRight", () => this.go(this.position + 1));
    this.toLast = this.#button("last", "Last", "End", () => this.go(last));
    // A presenter's clicker sends these two.
    this.onKey("PageUp", () => this.go(this.position - 1));
    this.onKey("PageDown", () => this.go(this.position + 1));
    const input = () => this.go(this.slider.valueAsNumber);
    this.slider = html("input", {
      type: "range",
      min: first,
      max: last,
      "aria-label": "Position",
      input,
    });
    this.counter = html("output", {class: "counter"});
    const change = () => {
      const wasPlaying = this.#isPlaying;
      speed = Number(speeds.value);
      // The timer starts again, at the new speed.
      this.#setPlaying(false);
      this.#setPlaying(wasPlaying);
    };
    const options = SPEEDS.map((value) =>
      html("option", {value, selected: value === speed}, `${value}×`),
    );
    const speeds = html("select", {"aria-label": "Speed", title: "Speed", change}, options);
    const buttons = html(
      "div",
      {class: "buttons"},
      this.toFirst,
      this.back,
      this.playButton,
      this.next,
      this.toLast,
      speeds,
    );
    this.element = html(
      "nav",
      {class: "player", "aria-label": "Player"},
      buttons,
      html("div", {class: "track"}, this.slider),
      this.counter,
    );
  }

  /** Goes to the position that the address names, and starts to follow it and the keyboard. */
  start() {
    const {signal} = this.#stopped;
    const follow = () => this.go(Math.trunc(Number(fragment().get("step"))) || this.first);
    addEventListener("hashchange", follow, {signal});
    addEventListener("keydown", (event) => this.#pressed(event), {signal});
    follow();
  }

  play() {
    this.#setPlaying(true);
  }

  /** Stops for good, and lets go of the keyboard and the address. */
  stop() {
    this.#stopped.abort();
    this.#setPlaying(false);
  }

  /**
   * @param {string} key
   * @param {() => void} action
   */
  onKey(key, action) {
    this.#keys.set(key, action);
  }

  /** @param {number} position */
  go(position) {
    this.#setPlaying(false);
    this.#move(position);
  }

  /** @param {number} position */
  #move(position) {
    this.position = Math.max(this.first, Math.min(this.last, position));
    this.slider.value = String(this.position);
    this.slider.ariaValueText = this.counter.value = this.show(this.position);
    this.toFirst.ariaDisabled = this.back.ariaDisabled = String(this.position === this.first);
    this.toLast.ariaDisabled = this.next.ariaDisabled = String(this.position === this.last);
    setFragment({step: String(this.position)});
  }

  get #isPlaying() {
    return this.#timer !== undefined;
  }

  /** @param {boolean} playing */
  #setPlaying(playing) {
    if (playing === this.#isPlaying) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.playButton.replaceChildren(icon(playing ? "pause" : "play"));
    this.playButton.ariaLabel = playing ? "Pause" : "Play";
    if (!playing) return;
    if (this.position === this.last) this.#move(this.first);
    this.#timer = setInterval(() => {
      this.#move(this.position + 1);
      if (this.position === this.last) this.#setPlaying(false);
    }, stepTime());
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const target = event.target instanceof Element ? event.target : document.body;
    // A key is left to a control that has its own use for it.
    const typing = target.matches("textarea, select, input:not([type=range])");
    const pressing = event.key === " " && target.matches("button, summary, [role=button]");
    const action = this.#keys.get(event.key);
    if (!action || typing || pressing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /**
   * @param {keyof typeof ICONS} name
   * @param {string} label
   * @param {string} key
   * @param {() => void} click
   */
  #button(name, label, key, click) {
    this.onKey(key, click);
    const title = `${label} (${key === " " ? "Space" : key.replace(/Arrow(.*)/, "$1 arrow")})`;
    return html("button", {"aria-label": label, title, click}, icon(name));
  }
}
