// What is chosen on the page, in the terms of src/preview/selection.h. It is kept in the page's own address, so it
// lasts through a reload, and can be put after frame/N.png.

const ADDRESS_DELAY_MS = 300; // browsers limit how often a page may change its address

export class Selection {
  #choices = new URLSearchParams(location.search);
  #timer = 0;

  constructor(onChange) {
    this.onChange = onChange;
  }

  get query() {
    return this.#choices.toString();
  }

  // Null if it is as the scene has it.
  get(key) {
    return this.#choices.get(key);
  }

  set(key, value) {
    this.#change(() => value === null ? this.#choices.delete(key) : this.#choices.set(key, value));
  }

  clear(isCleared) {
    this.#change(() => [...this.#choices.keys()].filter(isCleared).forEach(key => this.#choices.delete(key)));
  }

  #change(edit) {
    const before = this.query;

    edit();
    if (this.query === before) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => history.replaceState(null, "", this.query ? `?${this.query}` : "./"),
                             ADDRESS_DELAY_MS);
    this.onChange();
  }
}
