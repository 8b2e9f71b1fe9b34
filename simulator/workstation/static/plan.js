// The answer of GET /api/station, indexed.

const byName = (items) => new Map(items.map((item) => [item.name, item]));

export class Plan {
  #routesFrom = new Map();
  #longFrom = new Map();
  #passagesFrom;

  constructor(description) {
    Object.assign(this, description);
    for (const key of ["sections", "joints", "signals", "ends", "crossings", "areas", "routes"]) {
      this[key] = byName(description[key]);
    }
    // The other labels are the numbers of tracks and platforms.
    this.places = this.labels.filter(({ text }) => /^\D.{3}/u.test(text));
    this.points = byName(this.pieces.filter((piece) => piece.kind === "points"));
    for (const signal of this.signals.keys()) this.#routesFrom.set(signal, []);
    for (const route of this.routes.values()) this.#routesFrom.get(route.entry).push(route);
    for (const signal of this.signals.keys()) this.#longFrom.set(signal, []);
    for (const long of description.long_routes ?? []) this.#longFrom.get(long.entry).push(long);
  }

  at(joint) {
    return this.joints.get(joint).at;
  }

  /** The piece on the other side of a joint; undefined at an end of the plan. */
  beyond(joint, piece) {
    const pieces = this.joints.get(joint).pieces.map((index) => this.pieces[index]);
    return pieces.find((other) => other !== piece);
  }

  /** The drawn line through a piece, from one of its joints to another. */
  line(piece, enter, leave) {
    if (piece.kind === "track") {
      return enter === piece.joints[0] ? piece.line : piece.line.toReversed();
    }
    return [this.at(enter), ...(piece.at ? [piece.at] : []), this.at(leave)];
  }

  /** The drawn line that leads into a piece from one of its joints. */
  lineFrom(piece, joint) {
    if (piece.kind === "points") return [this.at(joint), piece.at];
    return this.line(piece, joint, piece.joints[piece.joints.indexOf(joint) ^ 1]);
  }

  routeLine(route) {
    return this.partsOf(route)
      .flatMap(({ passages }) => passages)
      .flatMap(([index, ...way]) => this.line(this.pieces[index], ...way));
  }

  routeKinds(entry) {
    return ["train", "shunt"].filter((kind) => this.defaultRoutes(entry, kind).length > 0);
  }

  defaultRoutes(entry, kind) {
    const first = new Map();
    for (const route of this.#routesFrom.get(entry)) {
      if (route.kind === kind && !first.has(route.exit)) first.set(route.exit, route);
    }
    return [...first.values()];
  }

  /** The chains of routes to the exits that no single route reaches. */
  longRoutes(entry, kind) {
    return this.#longFrom.get(entry).filter((long) => long.kind === kind);
  }

  /** The routes that make up a long route; of any other, itself. */
  partsOf(route) {
    return route.routes?.map((name) => this.routes.get(name)) ?? [route];
  }

  /** Every route with the same kind, entry and exit as this one; the default is first. */
  variants({ kind, entry, exit }) {
    return this.#routesFrom.get(entry).filter((one) => one.kind === kind && one.exit === exit);
  }

  sectionsOf(route) {
    return [...new Set(route.passages.map(([index]) => this.pieces[index].section))];
  }

  /** Paired points are worked, and worked on, as one. */
  together({ kind, name }) {
    const paired = kind === "points" && this.points.get(name)?.paired;
    return [name, ...(paired ? [paired] : [])].map((one) => ({ kind, name: one }));
  }

  lineOver(section) {
    return this.lines.find((line) => line.sections.includes(section));
  }

  /** The section just behind a signal; undefined at an end of the plan. */
  berthOf(name) {
    const { at, piece } = this.signals.get(name);
    return this.beyond(at, this.pieces[piece])?.section;
  }

  /** Whether any route runs into a signal's berth from in front of the signal. */
  isOpposed(name) {
    const { at, piece } = this.signals.get(name);
    this.#passagesFrom ??= Map.groupBy(
      [...this.routes.values()].flatMap(({ passages }) => passages),
      ([, enter]) => enter,
    );
    return this.#passagesFrom.get(at)?.some(([index]) => index !== piece) ?? false;
  }

  areaOf(points) {
    return [...this.areas.values()].find((area) => area.points.includes(points));
  }

  /** The elements that a refusal means. Points and a section may share a name; the reason tells. */
  named(name, reason) {
    const route = this.routes.get(name);
    const tables = {
      section: this.sections,
      points: this.points,
      signal: this.signals,
      crossing: this.crossings,
      area: this.areas,
    };
    const kinds = Object.keys(tables).filter((kind) => tables[kind].has(name));
    if (route && kinds.length === 0) return [{ kind: "signal", name: route.entry }];
    if (this.ends.has(name)) kinds.push("end");
    const said = kinds.filter((kind) => reason.includes(`${kind} ${name}`));
    return (said.length > 0 ? said : kinds).map((kind) => ({ kind, name }));
  }
}
