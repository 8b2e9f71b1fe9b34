// Zooming and panning. The further away the view, the less detail is drawn.

import { mark } from "../dom.js";
import { boxRound } from "./geometry.js";

const MARGIN = 24;
const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.7;
const LEGIBLE_SCALE = 0.55;
const READING_SCALE = 0.8;
const FINE_SCALE = 0.66;
const DRAG_PX = 5;

export class Viewport {
  #scale = 1;
  #centre = [0, 0];
  #fitted = true; // follows the size of the window until the user moves it

  /** `onMove` hears of each view: {sight, whole, far, boost}. From afar, things grow by `boost`. */
  constructor(canvas, world, onMove) {
    Object.assign(this, { canvas, world, onMove, bounds: world.getBBox() });
    new ResizeObserver(() => (this.#fitted ? this.fit() : this.#apply())).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    canvas.addEventListener("pointerdown", (event) => this.#drag(event));
  }

  /** The station cannot be read whole in this window. */
  get large() {
    return this.#fitScale < LEGIBLE_SCALE;
  }

  /** What `restore` takes; null while the view follows the window. */
  get view() {
    return this.#fitted ? null : { centre: this.#centre, scale: this.#scale };
  }

  restore({ centre, scale }) {
    this.#look(centre, scale);
  }

  /** Puts a place in the middle, near enough to be read. */
  visit(place) {
    if (this.#scale < LEGIBLE_SCALE) this.#look(place, READING_SCALE);
    else if (!this.#fitted) this.#look(place);
  }

  get #fitScale() {
    const { width, height } = this.canvas.getBoundingClientRect();
    const across = (width - 2 * MARGIN) / this.bounds.width;
    const down = (height - MARGIN) / this.bounds.height;
    return Math.max(0.001, Math.min(across, down, MAX_FIT_SCALE));
  }

  fit() {
    const { x, y, width, height } = this.bounds;
    this.#look([x + width / 2, y + height / 2], this.#fitScale);
    this.#fitted = true;
  }

  /** The whole station if it can be read, and otherwise the part around `place`. */
  open(place) {
    this.fit();
    if (this.#scale >= LEGIBLE_SCALE) return;
    const down = (this.canvas.getBoundingClientRect().height - MARGIN) / this.bounds.height;
    if (down < LEGIBLE_SCALE) this.#look(place, READING_SCALE);
    else this.#look([place[0], this.#centre[1]], Math.min(down, READING_SCALE));
  }

  /** `offset` is the pixel that stays still, measured from the middle. */
  zoom(factor, offset = [0, 0]) {
    const scale = Math.min(MAX_SCALE, Math.max(this.#fitScale * 0.8, this.#scale * factor));
    const gain = 1 / this.#scale - 1 / scale;
    this.#look([this.#centre[0] + offset[0] * gain, this.#centre[1] + offset[1] * gain], scale);
  }

  /** Brings all the places into sight, zooming out if it must. */
  reveal(...places) {
    if (places.length > 0 && this.#scale < LEGIBLE_SCALE * 0.8) this.visit(places[0]);
    const { width, height } = this.canvas.getBoundingClientRect();
    const hidden = (place, axis, size) =>
      Math.abs(place[axis] - this.#centre[axis]) * this.#scale > size / 2 - MARGIN / 2;
    if (!places.some((place) => hidden(place, 0, width) || hidden(place, 1, height))) return;
    const box = boxRound(places, 2 * MARGIN);
    const scale = Math.min(this.#scale, width / box.width, height / box.height);
    this.#look([box.x + box.width / 2, box.y + box.height / 2], scale);
  }

  #look(centre, scale = this.#scale) {
    this.#fitted = false;
    this.#centre = centre;
    this.#scale = scale;
    this.#apply();
  }

  #apply() {
    const canvas = this.canvas.getBoundingClientRect();
    const scale = this.#scale;
    const [width, height] = [canvas.width / scale, canvas.height / scale];
    const x = edge(this.#centre[0], width, this.bounds.x, this.bounds.width);
    const y = edge(this.#centre[1], height, this.bounds.y, this.bounds.height);
    this.#centre = [x + width / 2, y + height / 2];
    this.world.setAttribute("transform", `scale(${scale}) translate(${-x} ${-y})`);
    const boost = Math.max(1, LEGIBLE_SCALE / scale).toFixed(1);
    const far = scale < LEGIBLE_SCALE * 0.8;
    this.world.style.setProperty("--boost", boost);
    // Notices keep a size that can be read, however far away.
    this.world.style.setProperty("--legible", Math.max(1, 0.78 / scale).toFixed(2));
    mark(this.canvas, { far, coarse: scale < FINE_SCALE });
    const whole = scale <= this.#fitScale * 1.05;
    this.onMove({ sight: { x, y, width, height }, whole, far, boost: Number(boost) });
  }

  /** The place under a pointer. */
  placeOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      this.world.getScreenCTM().inverse(),
    );
    return [x, y];
  }

  #wheel(event) {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.#look([this.#centre[0] + (event.deltaX * unit) / this.#scale, this.#centre[1]]);
      return;
    }
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const offset = [event.clientX - left - width / 2, event.clientY - top - height / 2];
    this.zoom(Math.exp(-event.deltaY * unit * 0.0018), offset);
  }

  #drag(down) {
    if (down.button !== 0) return;
    const [x, y] = this.#centre;
    const over = new AbortController();
    const { signal } = over;
    this.dragged = false;
    const move = (event) => {
      const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
      this.dragged ||= Math.hypot(dx, dy) > DRAG_PX;
      if (this.dragged) this.#look([x - dx / this.#scale, y - dy / this.#scale]);
    };
    window.addEventListener("pointermove", move, { signal });
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, () => over.abort(), { signal });
    }
  }
}

/** The near edge of the view on one axis, kept where the station cannot be lost from sight. */
function edge(centre, view, start, size) {
  const reach = Math.abs(size - view) / 2 + view * 0.15;
  const middle = start + size / 2;
  return Math.min(middle + reach, Math.max(middle - reach, centre)) - view / 2;
}
