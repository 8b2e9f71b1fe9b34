// The risk of routes, as the workstation works it out. It only advises.

import { call } from "./connection.js";

const FRESH_MS = 3000;

export class RouteRisks {
  limit = null;
  #known = new Map();
  #asked = new Map();

  constructor(plan, onChange) {
    Object.assign(this, { plan, onChange });
  }

  /** Asks about every route from a signal. */
  fetchFrom(entry) {
    return this.#fetch([["entry", entry]]);
  }

  fetchFor({ entry, routes }) {
    return routes ? this.#fetch(routes.map((name) => ["route", name])) : this.fetchFrom(entry);
  }

  #fetch(pairs) {
    const query = String(new URLSearchParams(pairs));
    const now = performance.now();
    if (!(now - this.#asked.get(query)?.at < FRESH_MS)) {
      this.#asked.set(query, { at: now, done: this.#load(query) });
    }
    return this.#asked.get(query).done;
  }

  async #load(query) {
    const { status, body } = await call(`/api/route-risk?${query}`);
    if (status !== 200) return;
    this.limit = body.limit;
    for (const route of body.routes) this.#known.set(route.name, route);
    this.onChange();
  }

  /** What is known has been outdated by a change in the field. */
  forget() {
    this.#asked.clear();
  }

  /** {probability, risk, over, worst, alternative}, or undefined until it has been fetched. */
  of(route) {
    const parts = this.plan.partsOf(route).map(({ name }) => this.#known.get(name));
    if (parts.includes(undefined)) return undefined;
    const gravest = parts.reduce((a, b) => (b.risk > a.risk ? b : a));
    return {
      probability: 1 - parts.reduce((sound, part) => sound * (1 - part.probability), 1),
      risk: gravest.risk, // the limit holds for each part of a long route
      over: gravest.over,
      worst: gravest.worst,
      // Another way for a later part would leave a gap before it.
      alternative: gravest === parts[0] ? gravest.alternative : null,
    };
  }
}
