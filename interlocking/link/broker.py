"""Where an MQTT broker is, and who we are to it."""

from __future__ import annotations

import ipaddress
import ssl
from dataclasses import dataclass, field
from functools import lru_cache
from urllib.parse import unquote, urlsplit

import aiomqtt

from interlocking.errors import InputError, Problem
from interlocking.link.connection import Connection
from interlocking.link.topics import MAX_BROKERS

_PORTS = {"mqtt": 1883, "mqtts": 8883}
# OpenSSL's reasons for not trusting a certificate.
_WRONG_NAME, _WRONG_DATE = (62, 64), (9, 10)


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: bool = False
    # The certificates to trust, as PEM text. Without them, the system's.
    authority: str | None = field(default=None, repr=False)

    @classmethod
    def parse(cls, url: str) -> Broker:
        mend = "Write mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS."
        wrong = InputError(Problem("the broker's address cannot be read", mend))
        try:
            parts = urlsplit(url)
            port = parts.port
            (parts.hostname or "").encode("idna")
        except ValueError as error:
            raise wrong from error
        if parts.scheme not in _PORTS or not parts.hostname or parts.path.strip("/") or port == 0:
            raise wrong
        user, password = (part and unquote(part) for part in (parts.username, parts.password))
        port = port or _PORTS[parts.scheme]
        return cls(parts.hostname, port, user, password, tls=parts.scheme == "mqtts")

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{host}:{self.port}"

    @property
    def is_local(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"

    def client(self) -> Connection:
        context = trusting(self.authority) if self.tls else None
        return Connection(self.host, self.port, self.user, self.password, context)

    def refusal(self, error: aiomqtt.MqttError) -> Problem | None:
        """Why a connection failed, if the broker is there and waiting will not mend it."""
        cause = error.__context__
        if isinstance(cause, ssl.SSLCertVerificationError):
            return self._distrust(cause)
        if isinstance(cause, ssl.SSLError | ConnectionResetError) and self.tls:
            mend = "Check the port, or write mqtt:// if the broker has no TLS there."
            return Problem(f"the broker at {self} does not speak TLS", mend)
        if isinstance(error, aiomqtt.exceptions.MqttConnectError):
            who = f"the user '{self.user}' with that password" if self.user else "us with no login"
            mend = (
                "Give --login FILE, or set INTERLOCKING_BROKER_USER and "
                "INTERLOCKING_BROKER_PASSWORD, to a login that the broker has."
            )
            return Problem(f"the broker at {self} refused {who} ({error.rc})", mend)
        return None

    def _distrust(self, error: ssl.SSLCertVerificationError) -> Problem:
        whose = f"the certificate of the broker at {self}"
        if error.verify_code in _WRONG_NAME:
            mend = "Use the name that it was made for, or make it anew for this one."
            return Problem(f"{whose} is not for the host name {self.host}", mend)
        if error.verify_code in _WRONG_DATE:
            mend = "Check this host's clock, or make the certificate anew."
            return Problem(f"{whose} is not valid now: {error.verify_message}", mend)
        mend = "Give --ca FILE with the certificate of the authority that signed it."
        return Problem(f"{whose} is not signed by an authority that we trust", mend)


@lru_cache(maxsize=MAX_BROKERS)
def trusting(authority: str | None) -> ssl.SSLContext:
    return ssl.create_default_context(cadata=authority)
