// What a tab keeps over a reload or a visit to another page. Another run or station starts afresh.

import { token } from "../connection.js";

export class Memory {
  constructor(station) {
    this.owner = JSON.stringify([token(), station.name, station.code, station.seat?.attempt]);
  }

  recall(key) {
    const kept = JSON.parse(sessionStorage.getItem(`interlocking-${key}`));
    return kept?.owner === this.owner ? kept.value : undefined;
  }

  keep(key, value) {
    sessionStorage.setItem(`interlocking-${key}`, JSON.stringify({ owner: this.owner, value }));
  }
}
