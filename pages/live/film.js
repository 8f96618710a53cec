// The decoded frames. One from before a save stays until its replacement is here, so there is always a picture.

const MOST_BYTES = 400e6;
const MOST_FRAMES = 2000;
const MOST_REQUESTS = 3;

// The letters of a state's `pictures`, in rising order.
const QUALITIES = "-dF";

export class Film {
  #pictures = new Map(); // by frame: {bitmap, run, quality}
  #loading = new Set();
  #state = null;
  #playhead = 0;

  constructor(onChange) {
    this.onChange = onChange;
  }

  // The newest picture of the frame, as {bitmap, isDraft, isOld}; or undefined.
  get(frame) {
    const picture = this.#pictures.get(frame);
    return picture && {...picture, isDraft: picture.quality === "d", isOld: picture.run !== this.#state.run};
  }

  // The best that is here or at the server, as a letter.
  quality(frame) {
    const [here, there] = [this.#held(frame), this.#state?.pictures[frame] ?? "-"];
    return QUALITIES.indexOf(here) > QUALITIES.indexOf(there) ? here : there;
  }

  follow(state) {
    this.#state = state;
    this.#load();
  }

  moveTo(frame) {
    this.#playhead = frame;
    this.#load();
  }

  #held(frame) {
    const picture = this.#pictures.get(frame);
    return picture && picture.run === this.#state.run ? picture.quality : "-";
  }

  #drop(frame) {
    this.#pictures.get(frame)?.bitmap.close();
    this.#pictures.delete(frame);
  }

  // Keeps as many frames as fit, going round from the playhead.
  #load() {
    if (!this.#state?.scene) return;

    const {scene: {frames, width, height}, pictures, run} = this.#state;
    const kept = Math.min(frames, MOST_FRAMES, Math.max(2, Math.floor(MOST_BYTES / (4 * width * height))));
    const start = Math.min(this.#playhead, frames - 1);

    if (/[dF]/.test(pictures)) {
      for (const frame of this.#pictures.keys()) {
        if (frame >= frames || (frame - start + frames) % frames >= kept) this.#drop(frame);
      }
    }
    for (let ahead = 0; ahead < kept && this.#loading.size < MOST_REQUESTS; ahead++) {
      const frame = (start + ahead) % frames;

      if (this.quality(frame) !== this.#held(frame) && !this.#loading.has(`${run}/${frame}`)) {
        this.#fetch(this.#state, frame);
      }
    }
  }

  async #fetch(state, frame) {
    const name = `${state.run}/${frame}`;
    const quality = state.pictures[frame];

    this.#loading.add(name);
    const bitmap = await fetch(`run/${name}.png`)
      .then(response => response.blob())
      .then(blob => createImageBitmap(blob, {colorSpaceConversion: "none"}))
      .catch(() => null);
    this.#loading.delete(name);

    if (!bitmap) {
      // It has gone from the server since. It is not asked for again until a later state lists it.
      state.pictures = `${state.pictures.slice(0, frame)}-${state.pictures.slice(frame + 1)}`;
    } else if (state.run !== this.#state.run && this.#held(frame) !== "-") {
      bitmap.close();
    } else {
      this.#drop(frame);
      this.#pictures.set(frame, {bitmap, run: state.run, quality});
      this.onChange(frame);
    }
    this.#load();
  }
}
