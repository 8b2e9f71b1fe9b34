"""Tries the brokers before a process starts, so that a wrong address is told at once."""

from __future__ import annotations

import asyncio
import sys
from collections.abc import Sequence

import aiomqtt

from interlocking.errors import InputError, Problem
from interlocking.link.broker import Broker
from interlocking.link.loop import run_loop
from interlocking.link.topics import Topics, cores

_LISTEN_S = 0.4  # a running core reports four times in this


def require_brokers(brokers: Sequence[Broker], vacant_code: int | None = None) -> None:
    """One answers, none refuses us, and no station with `vacant_code` is running on any."""

    async def try_all() -> list[Problem | None]:
        return await asyncio.gather(*(_try(broker, vacant_code) for broker in brokers))

    silent = [problem for problem in run_loop(try_all()) if problem]
    if len(silent) == len(brokers):
        raise InputError(*silent)
    for problem in silent:
        print(f"warning: {problem.cause}. Going on with the other.", file=sys.stderr)
    for broker in brokers:
        if broker.password and not (broker.tls or broker.is_local):
            print(f"warning: the password goes to {broker} unencrypted.", file=sys.stderr)


async def _try(broker: Broker, vacant_code: int | None) -> Problem | None:
    """The problem of a broker that may only be away. Any other is raised."""
    try:
        async with broker.client() as client:
            occupied = vacant_code is not None and await _hears_cores(client, vacant_code)
    except aiomqtt.MqttError as error:
        if refusal := broker.refusal(error):
            raise InputError(refusal) from error
        mend = "Start the broker or check its address; 'run' without --broker uses its own."
        if not broker.tls and isinstance(error.__context__, TimeoutError):
            mend = "Check the port. If the broker has TLS there, write mqtts://."
        return Problem(f"no MQTT broker answers at {broker}: {error}", mend)
    if occupied:
        cause = f"a station with code {vacant_code} is already running on {broker}"
        raise InputError(Problem(cause, "Stop it, or give this station another code."))
    return None


async def _hears_cores(client: aiomqtt.Client, code: int) -> bool:
    await client.subscribe([(Topics(code).report(core), 0) for core in cores(standby=True)])
    try:
        async with asyncio.timeout(_LISTEN_S):
            async for message in client.messages:
                if not message.retain:
                    break
    except TimeoutError:
        return False
    return True
