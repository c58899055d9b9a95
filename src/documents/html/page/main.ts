// The page's script. The build bundles it into a string.
import { startControls } from "./controls.js";

// This runs in the head, so that the browser does not lay out the rows that are only there for readers without scripts.
document.documentElement.classList.add("loading");
addEventListener("DOMContentLoaded", () => {
  document.documentElement.classList.remove("loading");
  startControls();
});
