// A control for each number, colour and switch in the scene's parameters.

import {byId, clamp, make, setField} from "./dom.js";

const SLIDER_STEPS = 100; // at least

// "#f80" and "#ff880040" both give {rgb: "#ff8800"}, the second with {alpha: "40"}.
function splitColor(text) {
  const digits = text.length <= 5 ? text.slice(1).replace(/./g, "$&$&") : text.slice(1);
  return {rgb: `#${digits.slice(0, 6)}`.toLowerCase(), alpha: digits.slice(6)};
}

// Where the scene gives no limits, the slider goes to twice each of the values, and either way from one that is not
// above 0.
function sliderRange(parameter, values, isWhole) {
  const reach = 2 * Math.max(...values.map(Math.abs)) || 1;
  const least = Math.min(...values);
  const min = parameter.min ?? (least > 0 || (least === 0 && parameter.max > 0) ? 0 : -reach);
  const max = parameter.max ?? reach;
  const counts = [min, max, values[0]].every(Number.isInteger) && max - Math.max(min, 0) > 5;

  if (isWhole) return {min: Math.ceil(min), max: Math.floor(max), step: 1};
  return {min, max, step: counts || max === min ? 1 : 10 ** Math.floor(Math.log10((max - min) / SLIDER_STEPS))};
}

// Each maker returns its inputs, and a function that shows a value in them.
const MAKERS = {
  number(parameter, control, choose, isWhole) {
    const declared = Number(control.declared);
    let range = sliderRange(parameter, [declared], isWhole);
    const slider = make("input", {type: "range", ...range, oninput: () => choose(slider.value)});
    const field = make("input", {type: "number", step: "any", required: true,
                                 min: parameter.min ?? "", max: parameter.max ?? ""});

    field.onchange = () => field.reportValidity() && choose(String(field.valueAsNumber));
    return {wide: slider, field, show(value) {
      if (value < range.min || value > range.max) {
        range = sliderRange(parameter, [declared, Number(value)], isWhole); // it was typed
        Object.assign(slider, range);
      }
      slider.value = Number(value);
      slider.style.setProperty("--share", `${clamp(100 * (value - range.min) / (range.max - range.min), 0, 100)}%`);
      setField(field, Number(value));
    }};
  },

  color(parameter, control, choose) {
    let alpha = "";
    const picker = make("input", {type: "color", oninput: () => choose(picker.value + alpha)});
    const field = make("input", {type: "text", required: true, spellcheck: false, title: "#rrggbb, or #rrggbbaa",
                                 pattern: "#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})"});

    field.onchange = () => field.reportValidity() && choose(field.value);
    return {small: picker, field, show(value) {
      ({rgb: picker.value, alpha} = splitColor(value));
      picker.title = value;
      setField(field, value);
    }};
  },

  switch(parameter, control, choose) {
    const box = make("input", {type: "checkbox", onchange: () => choose(String(box.checked))});
    return {small: box, show: value => { box.checked = value.toLowerCase() === "true"; }};
  },
};

export class Parameters {
  #layout = "";
  #rows = []; // one for each parameter: {element, inputs}
  #parameters = [];
  #whole = new Set(); // the keys that have turned out to need whole numbers, since the last save

  constructor(selection) {
    this.selection = selection;
    byId("params-reset").onclick = () => this.resetAll();
  }

  resetAll() {
    this.selection.clear(key => key.startsWith("params."));
  }

  // A scene does not say which of its parameters count things, so that is learnt from its complaint. Returns whether
  // the choice was a fraction.
  makeWhole(key) {
    const value = Number(this.selection.get(key));
    const {min, max} = this.#parameters.find(({controls}) => controls.some(control => control.key === key)) ?? {};

    if (!Number.isFinite(value) || Number.isInteger(value)) return false;
    this.#whole.add(key);
    this.selection.set(key, String(clamp(Math.round(value), Math.ceil(min ?? -Infinity), Math.floor(max ?? Infinity))));
    return true;
  }

  forgetWhole() {
    this.#whole.clear();
  }

  // The inputs are made anew only when the scene's parameters change, so a slider can be held through a redraw.
  show(parameters) {
    const layout = JSON.stringify([[...this.#whole], parameters.map(({name, help, min, max, text, controls}) =>
      [name, help, min, max, controls.length === 0 && text, controls.map(({key, declared}) => [key, declared])])]);

    this.#parameters = parameters;
    if (layout !== this.#layout) {
      this.#layout = layout;
      this.#rows = parameters.map(parameter => this.#makeRow(parameter));
      byId("params").replaceChildren(...this.#rows.map(row => row.element));
    }
    parameters.forEach(({controls}, index) => {
      const {element, inputs} = this.#rows[index];

      controls.forEach(({key, value}, part) => inputs[part].show(this.selection.get(key) ?? value));
      element.classList.toggle("changed", controls.some(({key}) => this.selection.get(key) !== null));
    });
    byId("no-params").hidden = parameters.length > 0;
    byId("params-reset").hidden = !byId("params").querySelector(".changed");
  }

  #makeInputs(parameter, control, index) {
    const choose = value => this.selection.set(control.key, value);
    const inputs = MAKERS[control.kind](parameter, control, choose, this.#whole.has(control.key));
    const label = parameter.controls.length > 1 ? `${parameter.name} ${control.label ?? index + 1}` : parameter.name;

    for (const input of [inputs.wide, inputs.small, inputs.field].filter(Boolean)) {
      Object.assign(input, {name: control.key, ariaLabel: label});
    }
    return inputs;
  }

  #makeRow(parameter) {
    const {name, help, text, controls} = parameter;
    const inputs = controls.map((control, index) => this.#makeInputs(parameter, control, index));
    const reset = make("button", {className: "reset", title: "Back to the scene's value",
                                  ariaLabel: `Reset ${name}`}, "↺");
    const head = make("div", {className: "row"}, make("span", {className: "name", title: name}, name), reset);
    const element = make("div", {className: "param"}, head);

    reset.onclick = () => this.selection.clear(key => controls.some(control => control.key === key));
    if (inputs.length === 0) {
      head.append(make("code", {title: `${text}\nA word is changed in the scene's file, or with --set.`}, text));
    } else if (inputs.length === 1) {
      head.append(...[inputs[0].small, inputs[0].field].filter(Boolean));
      if (inputs[0].wide) element.append(inputs[0].wide);
    } else {
      const labels = controls.map(({label}) => label && make("span", {className: "hint"}, label));

      // A picker has no alpha, so a colour that does also gets its field.
      const hasAlpha = ({kind, declared}) => kind === "color" && splitColor(declared).alpha !== "";

      element.append(make("div", {className: "parts"}, ...inputs.map(({small, wide, field}, index) =>
        wide ? make("div", {className: "row"}, labels[index], wide, field)
        : hasAlpha(controls[index]) ? make("div", {className: "pair"}, small, field) : small)));
    }
    if (help) element.append(make("p", {className: "hint"}, help));
    return {element, inputs};
  }
}
