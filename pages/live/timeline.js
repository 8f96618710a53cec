// A ruler, a strip of small pictures, a band that shows which frames are ready, and the playhead.

import {byId, clamp} from "./dom.js";

const RULER_HEIGHT = 20;
const BAND_HEIGHT = 4;
const GAP = 2;
const LABEL_WIDTH = 44; // the least room between two numbers on the ruler

export class Timeline {
  #canvas = byId("timeline");
  // Drawn by the processor: a browser with an emulated GPU spends far longer on many small pictures.
  #context = this.#canvas.getContext("2d", {willReadFrequently: true});
  #style = getComputedStyle(this.#canvas);
  #frames = 1;

  constructor(film, {onScrub, onResize}) {
    const scrub = event => {
      if (!this.#canvas.hasPointerCapture(event.pointerId)) return;
      onScrub(clamp(Math.floor(event.offsetX / this.#canvas.clientWidth * this.#frames), 0, this.#frames - 1));
    };

    this.film = film;
    this.#canvas.onpointermove = scrub;
    this.#canvas.onpointerdown = event => {
      this.#canvas.setPointerCapture(event.pointerId);
      scrub(event);
    };
    new ResizeObserver(onResize).observe(this.#canvas);
  }

  draw(scene, playhead) {
    const canvas = this.#canvas;
    const {clientWidth: width, clientHeight: height} = canvas;
    const size = {width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio)};

    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    canvas.ariaValueMax = scene.frames - 1;
    canvas.ariaValueNow = playhead;
    this.#frames = scene.frames;
    this.#context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.#context.clearRect(0, 0, width, height);
    this.#context.font = `10px ${this.#style.fontFamily}`;
    this.#context.textAlign = "center";

    this.#drawRuler(width, playhead);
    this.#drawStrip(scene, width, height - RULER_HEIGHT - BAND_HEIGHT - 2 * GAP);
    this.#drawBand(width, height - BAND_HEIGHT);
    this.#drawPlayhead(playhead, width, height - BAND_HEIGHT - 2 * GAP);
  }

  #paint(colorName) {
    this.#context.fillStyle = this.#context.strokeStyle = this.#style.getPropertyValue(colorName);
  }

  #box(x, y, width, height, radius) {
    this.#context.beginPath();
    this.#context.roundRect(x, y, width, height, radius);
  }

  #drawRuler(width, playhead) {
    const pitch = width / this.#frames;
    const power = 10 ** Math.max(0, Math.floor(Math.log10(LABEL_WIDTH / pitch)));
    const step = [1, 2, 5, 10].map(factor => factor * power).find(frames => frames * pitch >= LABEL_WIDTH) ?? 1;

    this.#paint("--faint");
    for (let frame = 0; frame < this.#frames; frame += step) {
      const half = this.#context.measureText(frame).width / 2;
      const isUnderTag = Math.abs(frame - playhead) * pitch < 2 * half + 12;

      if (!isUnderTag) this.#context.fillText(frame, clamp((frame + 0.5) * pitch, half, width - half), 12);
    }
  }

  // Each cell shows the frame at its middle. A short effect has a cell for every frame.
  #drawStrip(scene, width, height) {
    const context = this.#context;
    const narrowest = 0.7 * height * clamp(scene.width / scene.height, 0.7, 2);
    const cells = clamp(Math.floor(width / narrowest), 1, scene.frames);
    const pitch = (width + GAP) / cells;
    const scale = Math.min(height / scene.height, (pitch - GAP) / scene.width);
    const [across, down] = [scale * scene.width, scale * scene.height];

    context.imageSmoothingQuality = "medium";
    for (let cell = 0; cell < cells; cell++) {
      const picture = this.film.get(Math.floor((cell + 0.5) / cells * scene.frames));
      const left = Math.round(cell * pitch);
      const cellWidth = Math.round((cell + 1) * pitch) - left - GAP;

      context.save();
      this.#paint("--well");
      this.#box(left, RULER_HEIGHT, cellWidth, height, 4);
      context.fill();
      context.clip();
      if (picture) {
        context.globalAlpha = picture.isOld ? 0.4 : 1;
        context.drawImage(picture.bitmap, left + (cellWidth - across) / 2, RULER_HEIGHT + (height - down) / 2,
                          across, down);
      }
      context.restore();
    }
  }

  #drawBand(width, top) {
    const colors = {"F": "--ready", "d": "--draft", "-": "--hover"};
    const marks = Math.min(this.#frames, width);
    const gap = width / marks >= 4 * GAP ? GAP : 0;
    const pitch = (width + gap) / marks;

    for (let start = 0, end = 1; start < marks; start = end++) {
      const qualityAt = mark => this.film.quality(Math.floor(mark * this.#frames / marks));
      const left = Math.round(start * pitch);

      while (gap === 0 && end < marks && qualityAt(end) === qualityAt(start)) end++;
      this.#paint(colors[qualityAt(start)]);
      this.#box(left, top, Math.round(end * pitch) - left - gap, BAND_HEIGHT - 1, 1.5);
      this.#context.fill();
    }
  }

  #drawPlayhead(frame, width, bottom) {
    const context = this.#context;
    const pitch = (width + GAP) / this.#frames;
    const middle = (frame + 0.5) * pitch - GAP / 2;
    const tagWidth = Math.max(22, context.measureText(frame).width + 12);
    const tagLeft = clamp(middle - tagWidth / 2, 0, width - tagWidth);

    this.#paint("--accent");
    if (pitch >= 36) {
      context.lineWidth = 2;
      this.#box(Math.round(frame * pitch) + 1, RULER_HEIGHT + 1, Math.round(pitch) - GAP - 2,
                bottom - RULER_HEIGHT - 2, 3);
      context.stroke();
    } else {
      context.fillRect(clamp(Math.round(middle) - 1, 0, width - 2), 8, 2, bottom - 8);
    }
    this.#box(tagLeft, 0, tagWidth, 16, 4);
    context.fill();
    this.#paint("--well");
    context.fillText(frame, tagLeft + tagWidth / 2, 12);
  }
}
