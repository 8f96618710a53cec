// Small helpers for the page. Text from a scene only ever becomes text, never markup.

export const byId = id => document.getElementById(id);

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

// Leaves the element alone if it already says this, so that a selection within it survives.
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

// Leaves what is being typed alone, unless the value has changed meanwhile. A field keeps the focus even while its
// window is behind the editor's.
export function setField(field, value) {
  if (document.activeElement !== field || field.dataset.shown !== String(value)) field.value = value;
  field.dataset.shown = value;
}

// A group of buttons, of which at most one is pressed. An option is {value, label, disabled}.
export class Choice {
  #options = [];

  constructor(id, onPick) {
    this.element = byId(id);
    this.onPick = onPick;
  }

  show(options, chosen) {
    if (JSON.stringify(options) !== JSON.stringify(this.#options)) {
      this.element.replaceChildren(...options.map(({value, label, disabled = false}) =>
        make("button", {value, disabled, onclick: () => this.onPick(value)}, make("span", {}, label))));
    }
    this.#options = options;
    this.chosen = chosen;
    options.forEach(({value}, index) => {
      this.element.children[index].setAttribute("aria-pressed", value === chosen);
    });
  }

  // Picks the option that is `step` along from the pressed one, going round. `extra` values count as further options.
  cycle(step, ...extra) {
    const values = [...extra, ...this.#options.filter(option => !option.disabled).map(option => option.value)];
    if (values.length > 0) this.onPick(values.at((values.indexOf(this.chosen) + step) % values.length));
  }
}
