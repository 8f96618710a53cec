// The playhead, and the buttons that move it.

import {byId, setText} from "./dom.js";

const SPEEDS = [[1, "1×"], [0.5, "½×"], [0.25, "¼×"]];

export class Player {
  frame = 0;
  #scene = {frames: 1, fps: 30};
  #isPlaying = false;
  #speed = 0; // an index of SPEEDS
  #clock = 0; // when the frame in view was due
  #animation = 0;

  // `listener` has canShow(frame), onWait(frame) and onMove().
  constructor(listener) {
    this.listener = listener;
    byId("play").onclick = () => this.toggle();
    byId("back").onclick = () => this.step(-1);
    byId("forward").onclick = () => this.step(1);
    byId("speed").onclick = () => this.cycleSpeed(1);
    this.#setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  get isPlaying() {
    return this.#isPlaying;
  }

  follow(scene) {
    this.#scene = scene;
    this.#moveTo(Math.min(this.frame, scene.frames - 1));
  }

  toggle() {
    this.#setPlaying(!this.#isPlaying);
    this.listener.onMove();
  }

  // Pauses there. A frame past either end goes round.
  goTo(frame) {
    const {frames} = this.#scene;

    this.#setPlaying(false);
    this.#moveTo((frame % frames + frames) % frames);
  }

  step(count) {
    this.goTo(this.frame + count);
  }

  cycleSpeed(step) {
    this.#speed = (this.#speed + step + SPEEDS.length) % SPEEDS.length;
    setText("speed", SPEEDS[this.#speed][1]);
  }

  #setPlaying(isPlaying) {
    this.#isPlaying = isPlaying;
    this.#clock = performance.now();
    byId("play").classList.toggle("playing", isPlaying);
    byId("play").ariaLabel = isPlaying ? "Pause" : "Play";
    cancelAnimationFrame(this.#animation);
    if (isPlaying) this.#animation = requestAnimationFrame(now => this.#tick(now));
  }

  #moveTo(frame) {
    this.frame = frame;
    setText("frame", String(frame));
    setText("last-frame", `/ ${this.#scene.frames - 1}`);
    setText("time", `${(frame / this.#scene.fps).toFixed(2)} s`);
    this.listener.onMove();
  }

  // It waits for a frame that is not ready, and does not hurry afterwards.
  #tick(now) {
    const LONGEST_CATCH_UP_MS = 100;
    const period = 1000 / (this.#scene.fps * SPEEDS[this.#speed][0]);
    let frame = this.frame;

    this.#clock = Math.max(this.#clock, now - period - LONGEST_CATCH_UP_MS);
    while (now - this.#clock >= period) {
      const next = (frame + 1) % this.#scene.frames;
      const missing = [frame, next].find(number => !this.listener.canShow(number));

      if (missing !== undefined) {
        this.listener.onWait(missing);
        this.#clock = now - period;
        break;
      }
      frame = next;
      this.#clock += period;
    }
    if (frame !== this.frame) this.#moveTo(frame);
    this.#animation = requestAnimationFrame(later => this.#tick(later));
  }
}
