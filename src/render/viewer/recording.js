// Starts a page that holds one recording.

import {fragment, html, pageData, unpacked} from "./frame/dom.js";
import {showRecording, themeButton} from "./viewer.js";

/** @param {import("./types.js").Recording} recording */
function startPage(recording) {
  const viewer = document.body.appendChild(html("main", {class: "viewer"}));
  const chooseView = () => viewer.classList.toggle("only-tree", fragment().get("view") === "tree");
  addEventListener("hashchange", chooseView);
  chooseView();
  showRecording(viewer, recording, [
    html("h1", {}, document.title.replace(/ · Sitta$/, "")),
    themeButton(),
  ]);
}

// A large recording comes compressed, as a string in Base64.
const recorded = pageData();
if (typeof recorded === "string") unpacked(recorded, "deflate").json().then(startPage);
else startPage(recorded);
