"""A broker's address, and what is said when it will not have us."""

import ssl

import aiomqtt
import pytest

from interlocking.errors import InputError
from interlocking.link.broker import Broker, trusting


@pytest.mark.parametrize(
    ("url", "shown", "local"),
    [
        ("mqtt://localhost", "mqtt://localhost:1883", True),
        ("MQTTS://Box.example/", "mqtts://box.example:8883", False),
        ("mqtt://[::1]:2000", "mqtt://[::1]:2000", True),
        ("mqtt://me:a%40b@192.0.2.1:1", "mqtt://192.0.2.1:1", False),
    ],
)
def test_an_address_is_read_and_shown_without_its_login(url, shown, local):
    broker = Broker.parse(url)
    assert (str(broker), broker.is_local) == (shown, local)
    assert (broker.user, broker.password) == (("me", "a@b") if "@" in url else (None, None))
    assert "a@b" not in repr(broker) and "[" not in broker.host


@pytest.mark.parametrize(
    "url",
    [
        "box:1883",
        "http://box",
        "mqtt://",
        "mqtt://box:0",
        "mqtt://box:x",
        "mqtt://a..b",
        "mqtt://b/c",
    ],
)
def test_an_address_that_cannot_be_read_is_refused(url):
    with pytest.raises(InputError, match="Write mqtt://HOST:PORT"):
        Broker.parse(url)


def distrust(code):
    error = ssl.SSLCertVerificationError()
    error.verify_code, error.verify_message = code, "certificate has expired"
    return error


@pytest.mark.parametrize(
    ("cause", "told"),
    [
        (distrust(62), "is not for the host name box"),
        (distrust(10), "is not valid now: certificate has expired. Check this host's clock"),
        (distrust(20), "is not signed by an authority that we trust"),
        (ConnectionResetError(), "does not speak TLS"),
    ],
)
def test_a_failure_of_tls_is_explained(cause, told):
    error = aiomqtt.MqttError()
    error.__context__ = cause
    assert told in str(Broker.parse("mqtts://box").refusal(error))


def test_tls_always_checks_the_certificate_and_the_host_name():
    context = trusting(None)
    assert context.check_hostname and context.verify_mode is ssl.CERT_REQUIRED
