// Puts a recording on the page, with its tools above and the player below.

import {failureView, fill, html} from "./frame/dom.js";
import {stepsView} from "./steps/steps.js";
import {walkView} from "./visits/walk.js";

/**
 * @param {HTMLElement} place
 * @param {import("./types.js").Recording} recording
 * @param {import("./frame/dom.js").Content[]} heading What goes before the tools.
 * @returns {() => void} Stops the player, for when another takes its place.
 */
export function showRecording(place, recording, heading) {
  const view = viewOf(recording);
  const header = html("header", {}, heading, html("div", {class: "tools"}, view?.tools ?? []));
  if (!view) {
    const printed = recording.kind === "steps" ? recording.output + (recording.value ?? "") : "";
    const nothing = html("p", {}, "This walk takes no steps. ", html("code", {}, printed));
    fill(
      place,
      header,
      html("div", {class: "stage"}, recording.error ? failureView(recording.error) : nothing),
    );
    return () => {};
  }
  fill(place, header, view.element, view.player.element);
  view.player.start();
  return () => view.player.stop();
}

/** @param {import("./types.js").Recording} recording */
function viewOf(recording) {
  if (recording.kind === "walk" && recording.visits.length) return walkView(recording);
  return recording.kind === "steps" && recording.frames.length ? stepsView(recording) : null;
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
