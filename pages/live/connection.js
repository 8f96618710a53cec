// Keeps one request for the state open at all times; the server answers it when it has news (src/preview/requests.h).

const RETRY_MS = 1000;

// While a slider is dragged, each value gets this long to reach the screen before the next takes its place.
const PATIENCE_MS = 250;

const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

export class Connection {
  #query = "";
  #nextQuery = null;
  #holdUntil = 0;
  #timer = 0;
  #frame = null; // to tell the server of
  #seen = "";
  #request = new AbortController();

  // `listener` has onState(state), onTrouble(status, text), and frameInView().
  constructor(query, listener) {
    this.#query = query;
    this.listener = listener;
    this.#frame = listener.frameInView();
    document.addEventListener("visibilitychange", () => this.#request.abort());
    this.#listen();
  }

  select(query) {
    this.#nextQuery = query;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#switchQuery(), this.#holdUntil - performance.now());
  }

  // The selection that the server is being asked about.
  get query() {
    return this.#query;
  }

  // Whether the last state was for the selection as it now is.
  get isCurrent() {
    return this.#nextQuery === null && this.#seen !== "";
  }

  // The selection's picture is on the screen, so the next need not wait.
  release() {
    if (this.#seen === "" || this.#holdUntil === 0) return;
    this.#holdUntil = 0;
    if (this.#nextQuery !== null) this.select(this.#nextQuery);
  }

  // Has the server draw this frame before the others.
  focus(frame) {
    this.#frame = frame;
    if (this.#seen !== "") this.#request.abort();
  }

  #switchQuery() {
    [this.#query, this.#nextQuery] = [this.#nextQuery, null];
    this.#holdUntil = performance.now() + PATIENCE_MS;
    this.#frame = this.listener.frameInView();
    this.#seen = "";
    this.#request.abort();
  }

  // Returns the state; or nothing, if the request was dropped for a newer one or has failed.
  async #ask() {
    const {signal} = this.#request = new AbortController();
    const query = new URLSearchParams(this.#query);
    const frame = this.#frame;

    query.set("seen", this.#seen);
    if (frame !== null) query.set("frame", frame);
    try {
      const response = await fetch(`state?${query}`, {signal});
      const text = await response.text();

      if (signal.aborted) return null;
      if (response.ok) {
        if (this.#frame === frame) this.#frame = null;
        return JSON.parse(text);
      }
      this.listener.onTrouble(response.status, text);
    } catch {
      if (signal.aborted) return null;
      this.listener.onTrouble(0, "");
    }
    this.#seen = "";
    await pause(RETRY_MS);
    return null;
  }

  async #listen() {
    for (;;) {
      // A hidden page leaves the server to the pages that are looked at.
      while (document.hidden) {
        await new Promise(resolve => document.addEventListener("visibilitychange", resolve, {once: true}));
      }

      const state = await this.#ask();
      if (state) {
        this.#seen = `${state.run}.${state.revision}`;
        this.listener.onState(state);
      }
    }
  }
}
