// Keyboard shortcuts, and the dialog that lists them. A shortcut is {keys: {KEY: action}, label, help}; an action gets
// 1, or -1 with Shift.

import {byId, make} from "./dom.js";

// A field keeps every key, a slider those that move it, and a button the key that presses it.
function belongsToControl({target, key}) {
  if (target.matches("[type=text], [type=number]")) return true;
  if (target.matches("[type=range]") && /^(Arrow|Home|End)/.test(key)) return true;
  return key === " " && target.matches("button, summary, [type=checkbox], [type=color]");
}

export function installShortcuts(shortcuts) {
  const dialog = byId("keys");
  const toggleList = () => dialog.open ? dialog.close() : dialog.showModal();
  const all = [...shortcuts, {keys: {"?": toggleList}, label: "?", help: "This list"}];
  const actions = new Map(all.flatMap(({keys}) => Object.entries(keys)));

  byId("key-list").append(...all.map(({label, help}) =>
    make("div", {}, make("dt", {}, help), make("dd", {}, ...label.split(" ").map(key => make("kbd", {}, key))))));
  byId("show-keys").onclick = dialog.onclick = toggleList;

  // A control that was clicked gives the keyboard back, or Space would press it again.
  document.addEventListener("click", ({target, detail}) => {
    if (detail > 0) target.closest("button, summary, [type=range], [type=checkbox]")?.blur();
  });
  document.addEventListener("keydown", event => {
    const action = actions.get(event.key.length === 1 ? event.key.toLowerCase() : event.key);

    if (event.target.matches("input") && ["Enter", "Escape"].includes(event.key)) event.target.blur();
    if (!action || event.ctrlKey || event.metaKey || event.altKey || belongsToControl(event)) return;
    event.preventDefault();
    action(event.shiftKey ? -1 : 1);
  });
}
