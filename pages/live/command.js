// The command that bakes what is shown. The server writes it, from the very arguments that it drew with.

import {Choice, byId, setText} from "./dom.js";

const LABELS = {render: "Frames", sheet: "Sheet", video: "Video"};
const NOTICE_MS = 1500;

export class Command {
  #commands = {};
  #kind = "render";
  #timer = 0;
  #kinds = new Choice("bakes", kind => {
    this.#kind = kind;
    this.show(this.#commands, !byId("copy").disabled);
  });

  constructor() {
    byId("copy").onclick = () => this.copy();
  }

  // It cannot be copied while it lags behind the controls.
  show(commands, isCurrent) {
    const kind = commands[this.#kind] ? this.#kind : "render";
    const options = Object.entries(LABELS).map(([value, label]) => ({value, label, disabled: !commands[value]}));

    this.#commands = commands;
    this.#kinds.show(options, kind);
    setText("command", commands[kind] ?? "");
    byId("copy").disabled = !isCurrent;
  }

  async copy() {
    if (byId("copy").disabled) return;
    try {
      await navigator.clipboard.writeText(byId("command").textContent);
      setText("copy", "Copied");
    } catch {
      getSelection().selectAllChildren(byId("command"));
      setText("copy", "Press Ctrl-C");
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => setText("copy", "Copy command"), NOTICE_MS);
  }
}
