// The picture on its backdrop, zoomed and moved.

import {byId, clamp, setText} from "./dom.js";

// In the screen's own pixels, so that from 1 up each pixel of the picture is a whole square.
const ZOOMS = [1 / 16, 1 / 8, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
const MARGIN = 48; // round a fitted picture, for the controls that float there
const WHEEL_STEP = 60;

export class Stage {
  #element = byId("stage");
  #canvas = byId("picture");
  #bitmap = null;
  #zoom = null; // null fits the window
  #offset = {x: 0, y: 0}; // of the picture's middle from the stage's
  #wheel = 0;

  constructor() {
    new ResizeObserver(() => this.#place()).observe(this.#element);
    this.#element.onpointerdown = event => this.#element.setPointerCapture(event.pointerId);
    this.#element.onpointermove = event => this.#drag(event);
    this.#element.ondblclick = () => this.zoomTo(null);
    this.#element.addEventListener("wheel", event => this.#scroll(event), {passive: false});
    byId("zoom-in").onclick = () => this.zoomBy(1);
    byId("zoom-out").onclick = () => this.zoomBy(-1);
    byId("zoom").onclick = () => this.zoomTo(1);
    byId("zoom-fit").onclick = () => this.zoomTo(null);

    for (const button of this.#backdrops) button.onclick = () => this.#setBackdrop(button.dataset.backdrop);
    byId("own-backdrop").oninput = byId("own-backdrop").onclick = () => this.#setBackdrop("own");
    this.#setBackdrop("dark");
  }

  // A draft is smaller than the scene, and is stretched to its size.
  show(bitmap, {width, height}) {
    const canvas = this.#canvas;

    if (bitmap === this.#bitmap) return;
    this.#bitmap = bitmap;
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, {width, height});
      this.#place();
    }
    canvas.getContext("2d").clearRect(0, 0, width, height);
    canvas.getContext("2d").drawImage(bitmap, 0, 0, width, height);
  }

  zoomTo(zoom) {
    this.#zoom = zoom;
    this.#offset = {x: 0, y: 0};
    this.#place();
  }

  // By one step in or out. `pivot`, from the stage's middle, stays where it is.
  zoomBy(direction, pivot = {x: 0, y: 0}) {
    const before = this.#scale;

    this.#zoom = (direction > 0 ? ZOOMS.find(zoom => zoom > before) : ZOOMS.findLast(zoom => zoom < before)) ?? before;
    for (const axis of "xy") {
      this.#offset[axis] = pivot[axis] + (this.#offset[axis] - pivot[axis]) * this.#zoom / before;
    }
    this.#place();
  }

  cycleBackdrop(step) {
    const names = this.#backdrops.map(button => button.dataset.backdrop);
    this.#setBackdrop(names.at((names.indexOf(this.#element.dataset.backdrop) + step) % names.length));
  }

  get #backdrops() {
    return [...byId("backdrops").querySelectorAll("button")];
  }

  #setBackdrop(name) {
    this.#element.dataset.backdrop = name;
    this.#element.style.setProperty("--own", byId("own-backdrop").value);
    for (const control of byId("backdrops").children) {
      control.classList.toggle("chosen", (control.dataset.backdrop ?? "own") === name);
    }
  }

  get #scale() {
    const room = devicePixelRatio * Math.min((this.#element.clientWidth - MARGIN) / this.#canvas.width,
                                             (this.#element.clientHeight - 2 * MARGIN) / this.#canvas.height);
    return this.#zoom ?? clamp(room >= 1 ? Math.floor(room) : room, ZOOMS[0], ZOOMS.at(-1));
  }

  #place() {
    if (this.#canvas.width === 0) return;

    const scale = this.#scale;
    const {clientWidth, clientHeight} = this.#element;
    const [width, height] = [this.#canvas.width, this.#canvas.height].map(side => side * scale / devicePixelRatio);
    const snap = length => `${Math.round(length * devicePixelRatio) / devicePixelRatio}px`;

    // Some of the picture always stays in sight.
    const reach = {x: (clientWidth + width) / 2 - MARGIN, y: (clientHeight + height) / 2 - MARGIN};
    for (const axis of "xy") this.#offset[axis] = clamp(this.#offset[axis], -reach[axis], reach[axis]);

    Object.assign(this.#canvas.style, {
      width: `${width}px`,
      height: `${height}px`,
      left: snap((clientWidth - width) / 2 + this.#offset.x),
      top: snap((clientHeight - height) / 2 + this.#offset.y),
    });
    this.#canvas.classList.toggle("enlarged", scale >= 1);
    setText("zoom", `${Math.round(100 * scale)}%`);
    byId("zoom-fit").setAttribute("aria-pressed", this.#zoom === null);
  }

  #drag(event) {
    if (!this.#element.hasPointerCapture(event.pointerId)) return;
    this.#offset.x += event.movementX;
    this.#offset.y += event.movementY;
    this.#place();
  }

  // A touchpad sends many small turns, which add up to a step.
  #scroll(event) {
    const box = this.#element.getBoundingClientRect();

    event.preventDefault();
    this.#wheel += event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_STEP);
    if (Math.abs(this.#wheel) < WHEEL_STEP) return;
    this.zoomBy(-this.#wheel, {x: event.clientX - box.x - box.width / 2, y: event.clientY - box.y - box.height / 2});
    this.#wheel = 0;
  }
}
