// An area of local control: its name, and an outline while it is selected or the shunter has it.

import { mark, svg, write } from "../dom.js";
import { t } from "../frame/language.js";
import { boxRound } from "./geometry.js";
import { boxAt, textAt, textWidth } from "./space.js";

const SIZE = 11;
const MARGIN = 27;

export class AreaSymbol {
  kind = "area";

  constructor(plan, area, space) {
    this.name = area.name;
    const box = boxRound(
      area.points.map((name) => plan.points.get(name).at),
      MARGIN,
    );
    const width =
      Math.max(...[true, false].map((local) => textWidth(this.#caption(local), SIZE))) + 14;
    const places = [11, 25].flatMap((out) =>
      [0, -0.5, 0.5].flatMap((side) =>
        [box.y - out, box.y + box.height + out].map((y) => [
          box.x + box.width / 2 + side * width,
          y,
        ]),
      ),
    );
    this.at = space.place(places, width, SIZE + 6);
    this.text = textAt(this.at, this.#caption(false), SIZE, { class: "name" });
    this.outline = svg("rect", { class: "area-outline", rx: 10, ...box });
    const halo = svg("rect", { class: "halo", rx: 9, ...boxAt(this.at, width, SIZE + 7) });
    this.node = svg("g", { class: "area" }, halo, this.text);
  }

  #caption(local) {
    return local ? t("{name}: local", this) : t("Area {name}", this);
  }

  update(desk) {
    const { local } = desk.area(this.name);
    mark(this.node, { local });
    mark(this.outline, { local, chosen: desk.isSelected(this) });
    write(this.text, this.#caption(local));
  }
}
