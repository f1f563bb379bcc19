// Puts a recording on the page, with its tools above and the player below.

import {failureView, fill, html, setFragment} from "./frame/dom.js";
import {lessonView} from "./lessons/lesson.js";
import {stepsView} from "./steps/steps.js";
import {Switches} from "./steps/switches.js";
import {walkView} from "./visits/walk.js";

/**
 * @param {HTMLElement} place
 * @param {import("./types.js").Recording} recording
 * @param {import("./frame/dom.js").Content[]} heading What goes before the tools.
 * @returns {{stop(): void, play(): void}} It is stopped when another takes its place.
 */
export function showRecording(place, recording, heading) {
  if (recording.kind === "steps" && recording.frames.length) {
    return playSteps(place, recording, heading);
  }
  if (recording.kind === "walk" && recording.visits.length) {
    const view = walkView(recording);
    fill(place, html("header", {}, heading, html("div", {class: "tools"}, view.tools)));
    place.append(view.element, view.player.element);
    view.player.start();
    return view.player;
  }
  const printed = recording.kind === "steps" ? recording.output + (recording.value ?? "") : "";
  const nothing = html("p", {}, "This walk takes no steps. ", html("code", {}, printed));
  fill(
    place,
    html("header", {}, heading, html("div", {class: "tools"})),
    html("div", {class: "stage"}, recording.error ? failureView(recording.error) : nothing),
  );
  return {stop() {}, play() {}};
}

/**
 * A switch leads to the same step of another run, or to the next one that it shows.
 * @param {HTMLElement} place
 * @param {import("./types.js").StepsRecording} recording
 * @param {import("./frame/dom.js").Content[]} heading
 */
function playSteps(place, recording, heading) {
  const switches = new Switches(recording, () => {
    const {number} = run.frames[Math.min(view.player.position, run.frames.length - 1)];
    const position = switches.run.frames.findIndex((frame) => frame.number >= number);
    view.player.stop();
    view.element.remove();
    view.player.element.remove();
    setFragment({step: String(position < 0 ? switches.run.frames.length - 1 : position)});
    [run, view] = [switches.run, begin()];
  });
  const tools = html("div", {class: "tools"});
  const begin = () => {
    const {calls, frames} = switches.run;
    const isLesson = recording.files && calls.length === 0 && !frames.some(({step}) => step?.premises);
    const view = isLesson ? lessonView(recording, switches.run) : stepsView(recording, switches);
    fill(tools, view.tools);
    place.append(view.element, view.player.element);
    view.player.start();
    return view;
  };
  fill(place, html("header", {}, heading, switches.elements, tools));
  let [run, view] = [switches.run, begin()];
  return {stop: () => view.player.stop(), play: () => view.player.play()};
}

/** The page follows the system's theme until this is pressed. */
export function themeButton() {
  const root = document.documentElement;
  const click = () => {
    const dark = root.style.colorScheme
      ? root.style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.style.colorScheme = dark ? "light" : "dark";
  };
  return html(
    "button",
    {class: "theme", "aria-label": "Light or dark", title: "Light or dark", click},
    "◐",
  );
}
