// The token, the HTTP calls and the live feed.

const TOKEN_KEY = "interlocking-token";
const STALE_MS = 800; // the feed speaks every 100 ms
const GIVE_UP_MS = 4000;
const RETRY_MS = 500;
const ANSWER_MS = 12000;
const FILE_KEPT_MS = 60000;
const CLOSE_NO_TOKEN = 4401;

export const token = () => sessionStorage.getItem(TOKEN_KEY);
export const keepToken = (value) => sessionStorage.setItem(TOKEN_KEY, value);

/** Moves the token out of the address bar, where anyone could read or bookmark it. */
export function takeTokenFromAddress() {
  const address = new URL(location.href);
  if (!address.searchParams.has("token")) return;
  keepToken(address.searchParams.get("token"));
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

/** A header holds bytes, so a token in another script goes as UTF-8. */
const bearer = () => `Bearer ${String.fromCharCode(...new TextEncoder().encode(token()))}`;

const request = (body) => ({
  method: body ? "POST" : "GET",
  headers: { Authorization: bearer(), "Content-Type": "application/json" },
  body: body && JSON.stringify(body),
});

/** Answers {status, body}. Status 0 means that no answer came. */
export async function call(path, body) {
  try {
    const response = await fetch(path, {
      ...request(body),
      signal: AbortSignal.timeout(ANSWER_MS),
    });
    return { status: response.status, body: await response.json() };
  } catch {
    return { status: 0, body: { reason: "the workstation did not answer" } };
  }
}

/** Saves a file, as a plain link could not carry the token. Answers with why it failed, if it did. */
export async function download(path, name, body) {
  try {
    const response = await fetch(path, request(body));
    if (!response.ok) return (await response.json()).reason;
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(URL.revokeObjectURL, FILE_KEPT_MS, href);
  } catch {
    return "the workstation did not answer";
  }
}

/** Calls `onState` with each state, or null when it goes stale, and reconnects until refused. */
export function follow({ onState, onReconnect, onRefused }) {
  let staleTimer = setTimeout(onState, GIVE_UP_MS, null);

  function connect(again) {
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/live`);
    let state = null;
    let silenceTimer = setTimeout(drop, GIVE_UP_MS);

    function drop(event) {
      clearTimeout(silenceTimer);
      socket.onclose = null;
      socket.onmessage = null;
      socket.close();
      onState(null);
      if (event?.code === CLOSE_NO_TOKEN) onRefused();
      else setTimeout(connect, RETRY_MS, true);
    }

    socket.onopen = () => socket.send(JSON.stringify({ token: token() }));
    socket.onclose = drop;
    socket.onmessage = (event) => {
      clearTimeout(staleTimer);
      clearTimeout(silenceTimer);
      staleTimer = setTimeout(onState, STALE_MS, null);
      silenceTimer = setTimeout(drop, GIVE_UP_MS);
      if (again && !state) onReconnect();
      const message = JSON.parse(event.data);
      state = message.type === "whole" ? message.state : { ...state, ...message.state };
      onState(state);
    };
  }

  connect(false);
}
