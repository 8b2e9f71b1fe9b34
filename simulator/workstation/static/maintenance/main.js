// The maintenance page: every element's state, and work orders from request to closing.

import { call } from "../connection.js";
import { byId, mark } from "../dom.js";
import { openPage } from "../frame/frame.js";
import { mountChosen, showAnswer } from "./chosen.js";
import { mountElements, showOrders } from "./tables.js";
import { UK } from "./uk.js";
import { keyOf } from "./words.js";

// Rates and throw times change without a word from the feed.
const REFRESH_MS = 4000;

async function mount(station) {
  let [asked, timer, news] = [0, undefined, ""];
  const shop = {
    station,
    elements: [],
    orders: [],
    holds: [],
    chosen: null,
    is: (role) => [role, "instructor"].includes(station.role),
    choose(key) {
      shop.chosen = key;
      showAnswer(null);
      draw();
    },
    async take(line) {
      const { status, body } = await call("/api/commands", { line });
      // A request's warnings stand in its order, for as long as they hold.
      showAnswer(status === 200 ? null : body);
      await refresh();
      return status === 200;
    },
  };
  const parts = [mountElements(shop), mountChosen(shop), () => showOrders(shop)];

  function draw() {
    for (const part of parts) part();
  }

  async function refresh() {
    clearTimeout(timer);
    const turn = ++asked;
    const { status, body } = await call("/api/maintenance");
    if (turn !== asked) return;
    timer = setTimeout(refresh, REFRESH_MS);
    mark(byId("shop"), { stale: status !== 200 });
    if (status !== 200) return;
    Object.assign(shop, { elements: body.elements, orders: body.orders });
    const first =
      shop.orders.find((order) => order.ended_ms === null) ??
      shop.elements.find((element) => element.state !== "normal") ??
      shop.elements[0];
    shop.chosen ??= keyOf(first);
    draw();
  }

  await refresh();
  return (state) => {
    if (!state) return;
    const now = JSON.stringify([state.work_orders, state.conditions, state.holds, state.alarms]);
    if (now === news) return;
    [news, shop.holds] = [now, state.holds ?? []];
    refresh();
  };
}

openPage({ page: "maintenance", texts: UK, mount });
