"""One line of controllers, written from docs/wire-protocol.md. It needs only paho-mqtt.

    interlocking wiring STATION --line 0 --json > line.json
    python outside_line.py line.json broker/logins/CODE-line-0.login

Its devices are make-believe: lamps never fail, points take 4 s, and no train comes. Put your own
behind `Controller.work`.
"""

import json
import queue
import socket
import ssl
import struct
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import paho.mqtt.client as mqtt

HEADER, TELEGRAM = struct.Struct(">BBHII"), struct.Struct(">HBH")
CHANNEL_B, STATUS, HEALTHY, NOTICE = 0x80, 0x40, 0x8000, 5
TIMEOUT_S, LEASE_S, CYCLE_S, THROW_S = 1.0, 0.4, 0.1, 4.0


def crc8(octets):
    crc = 0xFF
    for octet in octets:
        crc ^= octet
        for _ in range(8):
            crc = crc << 1 ^ 0x185 if crc & 0x80 else crc << 1
    return crc


def words(body, tag):
    """Address -> data, of the sound telegrams with this tag. Two that disagree give None."""
    found = {}
    for at in range(0, len(body), 6):
        address, its_tag, data = TELEGRAM.unpack_from(body, at)
        if its_tag == tag and crc8(body[at : at + 5]) == body[at + 5]:
            found[address] = data if found.get(address, data) == data else None
    return found


class Controller:
    def __init__(self, wiring):
        self.kind, self.outputs, self.inputs = wiring["kind"], wiring["order"], wiring["status"]
        self.healthy, self.order, self.heard = False, 0, 0.0
        self.lie, self.home_at = "normal", 0.0

    def obey(self, order, now):
        self.heard = now
        self.healthy |= order == 0
        self.order = order if self.healthy else 0

    def fall_safe(self):
        self.healthy, self.order = False, 0

    def status(self, now):
        on = self.work({name for name, bit in self.outputs.items() if self.order >> bit & 1}, now)
        return HEALTHY * self.healthy | sum(1 << b for name, b in self.inputs.items() if name in on)

    def work(self, outputs, now):
        """Switches these outputs on and all others off. Gives the inputs that are on."""
        if self.kind == "signal":
            at_stop = not outputs or outputs == {"white", "flash"}  # a call-on keeps its red
            sound = {name for name in self.inputs if name.endswith("-sound")}
            return outputs | sound | ({"red", "blue"} if at_stop else set())
        if self.kind == "points":
            if len(outputs) == 1 and self.lie not in outputs and now >= self.home_at:
                (self.lie,), self.home_at = outputs, now + THROW_S
            return {self.lie if now >= self.home_at else "motor"}
        if self.kind == "crossing":
            return {"up" if outputs else "down"}
        return {"clear"} if self.kind == "section" else {"open", "no-offer"}


class Line:
    """Messages and the time go in, and status frames come out."""

    def __init__(self, wiring):
        (line,) = wiring["lines"]
        self.code, self.orders, self.statuses = wiring["code"], line["orders"], line["statuses"]
        self.notices = {
            f"mpc/{self.code}/core/{c}/notice": len(c) - 1 for c in ("a", "b", "a2", "b2")
        }
        self.controllers = {one["address"]: Controller(one) for one in line["controllers"]}
        self.last, self.last_at = (0, 0), 0.0  # the stamp of the last pair, and when it came
        self.holder, self.lease_ends = 0, 0.0
        self.ended_epoch = 0
        self.waiting = {}  # (header, channel) -> telegrams, until the twin frame comes

    def tick(self, now):
        for controller in self.controllers.values():
            if controller.healthy and now - controller.heard >= TIMEOUT_S:
                controller.fall_safe()
                controller.status(now)

    def receive(self, topic, payload, now):
        """The frame to publish on `statuses`, or None."""
        if len(payload) <= HEADER.size:
            return None
        version, sender, code, *stamp = HEADER.unpack_from(payload)
        if (version, code) != (1, self.code) or sender > 1:
            return None
        if topic in self.notices:
            return self.hear_notice(topic, payload, sender, stamp[0], now)
        header, body = payload[: HEADER.size], payload[HEADER.size :]
        if len(body) % 6 or not self.counts(sender, tuple(stamp), now):
            return None
        self.waiting[header, self.orders.index(topic)] = body
        if len(self.waiting) > 16:
            del self.waiting[next(iter(self.waiting))]
        counter = stamp[1] % 64
        of_a = words(self.waiting.get((header, 0), b""), counter)
        of_b = words(self.waiting.get((header, 1), b""), CHANNEL_B | counter)
        pairs = {
            address: data
            for address, data in of_a.items()
            if address in self.controllers
            and data is not None
            and of_b.get(address) == data ^ 0xFFFF
        }
        if not pairs:
            return None
        del self.waiting[header, 0], self.waiting[header, 1]
        if tuple(stamp) != self.last:
            self.last, self.last_at = tuple(stamp), now
        self.holder, self.lease_ends = sender, now + LEASE_S
        for address, order in pairs.items():
            self.controllers[address].obey(order, now)
        return header + self.answer(STATUS | counter, now)

    def counts(self, sender, stamp, now):
        if sender == self.holder:
            allowed = stamp > self.last
        else:  # the other set may claim the line by repeating its last stamp
            allowed = now >= self.lease_ends and stamp >= self.last
        elapsed = (now - self.last_at) / CYCLE_S
        lag = elapsed - (stamp[1] - self.last[1])
        timely = stamp[0] != self.last[0] or abs(lag) <= 10 + elapsed / 10
        return allowed and timely and stamp[0] > self.ended_epoch

    def answer(self, tag, now):
        body = b""
        for address, controller in self.controllers.items():
            data = controller.status(now)
            for half in ((tag, data), (CHANNEL_B | tag, data ^ 0xFFFF)):
                telegram = TELEGRAM.pack(address, *half)
                body += telegram + bytes([crc8(telegram)])
        return body

    def hear_notice(self, topic, payload, sender, epoch, now):
        seal = zlib.crc32(topic.encode() + payload[:-4]).to_bytes(4, "little")
        if (seal, payload[HEADER.size], sender) != (payload[-4:], NOTICE, self.notices[topic]):
            return
        with suppress(ValueError):
            named = json.loads(payload[HEADER.size + 1 : -4]).get("ends")
            ends = epoch if named is None else named
            ours = ends >= self.last[0] if named is None else ends == self.last[0]
            if sender == self.holder and ours and ends > self.ended_epoch:
                self.ended_epoch = ends
                for controller in self.controllers.values():
                    controller.fall_safe()
                    controller.status(now)


def connect(url, login, topics, inbox):
    """The client reconnects by itself, in a thread of its own."""
    client, address = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2), urlsplit(url)
    client.username_pw_set(login["user"], login["password"])
    if address.scheme == "mqtts":
        client.tls_set_context(ssl.create_default_context(cadata=login["ca"]))

    def on_connect(_client, _data, _flags, reason, _properties):
        print(f"{url}: {reason}", file=sys.stderr)
        client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.subscribe([(topic, 0) for topic in topics])

    client.on_connect = on_connect
    client.on_message = lambda _client, _data, message: inbox.put(message)
    client.reconnect_delay_set(1, 1)
    client.connect_async(address.hostname, address.port, keepalive=5)
    client.loop_start()
    return client


def main(wiring_file, login_file):
    line = Line(json.loads(Path(wiring_file).read_bytes()))
    login, inbox = json.loads(Path(login_file).read_bytes()), queue.Queue()
    topics = [*line.orders, *line.notices]
    clients = [connect(url, login, topics, inbox) for url in login["brokers"]]
    while True:
        line.tick(time.monotonic())
        with suppress(queue.Empty):
            message = inbox.get(timeout=CYCLE_S / 2)
            if message.retain:
                continue
            if frame := line.receive(message.topic, message.payload, time.monotonic()):
                for client in clients:
                    client.publish(line.statuses, frame)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with suppress(KeyboardInterrupt):
        main(*sys.argv[1:])
