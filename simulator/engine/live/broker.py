"""The embedded broker's process: amqtt on loopback, for the accounts that the supervisor names."""

from __future__ import annotations

import gc
import hmac
import json
import logging
import os
from dataclasses import dataclass, field
from typing import Any

from amqtt.broker import Broker
from amqtt.plugins.base import BaseAuthPlugin, BaseTopicPlugin

from interlocking.link.loop import run_loop
from simulator.engine.live.settings import BROKER_SETTINGS
from simulator.engine.live.stopping import stop_event


@dataclass
class _Accounts:
    # user -> password, publish, subscribe
    accounts: dict[str, Any] = field(default_factory=dict)


class Login(BaseAuthPlugin):  # type: ignore[misc]
    """Passwords are random and last one run. Hashing them would only stall the event loop."""

    Config = _Accounts

    async def authenticate(self, *, session: Any) -> bool:
        account = self.config.accounts.get(session.username)
        # amqtt publishes a last will without asking whether its topic is allowed.
        if account is None or session.will_flag:
            return False
        return hmac.compare_digest(account["password"].encode(), (session.password or "").encode())


class OwnTopics(BaseTopicPlugin):  # type: ignore[misc]
    Config = _Accounts

    async def topic_filtering(self, *, session: Any, topic: str, action: Any) -> bool:
        account = self.config.accounts.get(session.username, {})
        return topic in account.get("publish" if action.value == "publish" else "subscribe", ())


async def _serve(port: int, accounts: dict[str, Any]) -> None:
    stop = stop_event(supervised=True)
    plugins = (f"{__name__}.{plugin.__name__}" for plugin in (Login, OwnTopics))
    broker = Broker(
        {
            "listeners": {"default": {"type": "tcp", "bind": f"127.0.0.1:{port}"}},
            "plugins": {plugin: {"accounts": accounts} for plugin in plugins},
        }
    )
    await broker.start()
    gc.freeze()
    await stop.wait()
    # Nothing here outlives the run, and amqtt's own shutdown waits for every client.
    os._exit(0)


if __name__ == "__main__":
    # amqtt logs each client that goes away as an error; the supervisor reports what matters.
    logging.disable(logging.ERROR)
    run_loop(_serve(**json.loads(os.environ[BROKER_SETTINGS])))
