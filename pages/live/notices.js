// All that the page says in words: the header, the status, errors and warnings.

import {byId, make, setText} from "./dom.js";

const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function setStatus(kind, text) {
  byId("status").dataset.kind = kind;
  setText("status", text);
}

// `choice` is the key of the choice that is the cause, if one is.
function showError(title, text, choice) {
  const name = choice?.split(".")[1];

  byId("error").hidden = !text;
  setText("error-title", name ? `${title}, from this page's value for ${name}` : title);
  setText("choices-reset", name ? `Reset ${name}` : "Reset this page's choices");
  byId("choices-reset").value = choice ?? "";
  setText("error-text", text ?? "");
}

function showWarnings(warnings) {
  byId("warnings").hidden = warnings.length === 0;
  if (byId("warnings-text").textContent === warnings.join("")) return;
  setText("warnings-title", plural(warnings.length, "warning"));
  setText("first-warning", warnings[0] ?? "");
  byId("warnings-text").replaceChildren(...warnings.map(warning => make("p", {}, warning)));
}

function showProgress({scene, activity, percent, error}, finished) {
  if (error) setStatus("error", "Waiting for a change");
  else if (!scene) setStatus("busy", "Loading");
  else if (finished === scene.frames) setStatus("ready", "Up to date");
  else if (activity === "fitting") setStatus("busy", "Fitting");
  else if (activity === "simulating") setStatus("busy", `Simulating, ${percent}%`);
  else setStatus("busy", `Drawn ${finished} of ${scene.frames}`);
}

// `scene` is the last that loaded, or null. `finished` counts the final frames.
export function showState(state, scene, finished) {
  const name = state.path.split("/").at(-1);

  document.title = `${state.error ? "⚠ " : ""}${name} · emberbake`;
  setText("name", name);
  byId("name").title = state.path;
  if (scene) {
    setText("facts", [`${scene.width} × ${scene.height}`, plural(scene.frames, "frame"),
                      `${Number(scene.fps.toFixed(3))} fps`, ...scene.loop ? ["loops"] : []].join(" · "));
  }
  showProgress(state, finished);

  // While a save is being read, the last messages stay, so that they do not blink.
  if (state.error || finished > 0) {
    showError("Error", state.error, state.fault?.choice);
    showWarnings(state.warnings);
  }
}

// A status of 0 is no answer at all.
export function showTrouble(status, text) {
  const hasEnded = [0, 403, 503].includes(status);

  setStatus("error", "Not connected");
  showError("Not connected",
            hasEnded ? "The preview has stopped. Run it again, and open the new address that it prints." : text);
}

export function showBadge(text) {
  byId("badge").hidden = !text;
  setText("badge", text);
}
