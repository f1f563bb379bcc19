// Puts a recording on the page, with its tools above and the player below.
//
// A recording is the JSON that `../page` makes of a run, and `types.js` describes it. It is shown
// by one of three views. Each view makes its panels once, and gives a `Player` a function that
// redraws them for a position, which is a visit or a step. Read the folders in this order:
//
// - `frame/` has what all views share: building elements, the player, and a script's listing.
// - `trees/` lays a tree out, draws it and animates it.
// - `visits/` has the view of a walk, one visit at a time. Start at `walk.js`.
// - `steps/` has the view of a stepper that prints its programs as text. Start at `steps.js`.
// - `lessons/` has the view of a stepper with no printer, whose tree is drawn. Start at
//   `lesson.js`.
//
// A page starts in `recording.js`, or in `playground/playground.js`. There is no build step:
// `../page/mod.rs` drops the `import` lines and joins the files into one script. So a new file
// must be listed there, and no two files may declare the same top-level name.

import {failureView, fill, html, setFragment} from "./frame/dom.js";
import {lessonView} from "./lessons/lesson.js";
import {stepsView} from "./steps/steps.js";
import {Switches} from "./steps/switches.js";
import {walkView} from "./visits/walk.js";

/**
 * @param {HTMLElement} place
 * @param {import("./types.js").Recording} recording
 * @param {import("./frame/dom.js").Content[]} heading What goes before the tools.
 * @returns {{stop(): void, play(): void}} The caller stops it before showing another recording.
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
 * Shows the run of a stepper that the switches choose. When a switch changes, the view is built
 * anew for the other run, at the same step or else at the next one that this run shows.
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
    [run, view] = [switches.run, startView()];
  });
  const tools = html("div", {class: "tools"});
  const startView = () => {
    const {calls, error, frames} = switches.run;
    const isDerivation = frames.some(({step}) => step?.premises);
    const isLesson = recording.files && calls.length === 0 && !isDerivation;
    const view = isLesson ? lessonView(recording, switches.run) : stepsView(recording, switches);
    fill(tools, view.tools);
    place.append(view.element, view.player.element);
    view.player.start();
    // A run that fails before its first step has nothing to show but its error.
    if (error && frames.length === 1) view.player.go(view.player.last);
    return view;
  };
  fill(place, html("header", {}, heading, switches.elements, tools));
  let [run, view] = [switches.run, startView()];
  return {stop: () => view.player.stop(), play: () => view.player.play()};
}

/** A button that switches between light and dark. Until it is pressed, the system decides. */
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
