// The controls that choose what is drawn, but for the parameters: variant, seed, emitter, map and channels.

import {Choice, byId, clamp, setField} from "./dom.js";

const LARGEST_SEED = 2 ** 31 - 1;
const CHANNELS = [{value: null, label: "RGBA"}, {value: "rgb", label: "RGB"}, {value: "alpha", label: "Alpha"}];

export class Choices {
  #sceneSeed = 0;

  constructor(selection) {
    this.selection = selection;
    this.variants = new Choice("variants", name => selection.set("variant", name));
    this.layers = new Choice("layers", solo => selection.set("solo", solo === selection.get("solo") ? null : solo));
    this.channels = new Choice("channels", channels => selection.set("channels", channels));
    this.maps = new Choice("maps", map => this.#pickMap(map));

    byId("solo-reset").onclick = () => selection.set("solo", null);
    byId("seed-reset").onclick = () => selection.set("seed", null);
    byId("seed-up").onclick = () => this.stepSeed(1);
    byId("seed-down").onclick = () => this.stepSeed(-1);
    byId("seed").onchange = ({target}) => target.reportValidity() && this.#setSeed(target.valueAsNumber);
  }

  stepSeed(step) {
    this.#setSeed(clamp(Number(this.selection.get("seed") ?? this.#sceneSeed) + step, 0, LARGEST_SEED));
  }

  show(scene) {
    const chosen = key => this.selection.get(key);

    this.#sceneSeed = scene.seed;
    setField(byId("seed"), chosen("seed") ?? scene.seed);
    this.variants.show([{value: "", label: "Default"}, ...scene.variants.map(name => ({value: name, label: name}))],
                       chosen("variant") ?? scene.variant ?? "");
    this.layers.show(scene.layers.map(({name, solo}) => ({value: solo ?? "", label: name, disabled: solo === null})),
                     chosen("solo"));
    this.maps.show(scene.maps.map(name => ({value: name, label: name === "color" ? "colour" : name})),
                   chosen("map") ?? "color");
    this.channels.show(CHANNELS, chosen("channels"));

    byId("inspector").hidden = false;
    byId("variants-section").hidden = scene.variants.length === 0;
    byId("layers-section").hidden = scene.layers.length === 0;
    byId("layers").classList.toggle("solo", chosen("solo") !== null);
    byId("solo-reset").hidden = chosen("solo") === null;
    byId("seed-reset").hidden = chosen("seed") === null;
  }

  #setSeed(seed) {
    this.selection.set("seed", seed === this.#sceneSeed ? null : String(seed));
  }

  // The alpha of six-b is its emission, which would hide the light in its other channels.
  #pickMap(map) {
    if (map === "six-b" || this.selection.get("map") === "six-b") {
      this.selection.set("channels", map === "six-b" ? "rgb" : null);
    }
    this.selection.set("map", map === "color" ? null : map);
  }
}
