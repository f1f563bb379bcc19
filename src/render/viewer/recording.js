// Starts a page that holds one recording.

import {html, pageData} from "./frame/dom.js";
import {showRecording, themeButton} from "./viewer.js";

const viewer = document.body.appendChild(html("main", {class: "viewer"}));
showRecording(viewer, pageData(), [
  html("h1", {}, document.title.replace(/ · Sitta$/, "")),
  themeButton(),
]);
