"""Takes from every Python process the calls that Windows or macOS lack.

That finds our own use of them. It is no substitute for a test on those systems.
"""

import asyncio
import os
import signal
import socket
import warnings

_LACKING = {
    os: "fork forkpty killpg setsid getpgid geteuid getloadavg nice fdatasync sched_setaffinity",
    signal: "SIGHUP SIGUSR1 SIGUSR2 SIGALRM alarm setitimer",
    socket: "TCP_CORK TCP_QUICKACK SO_REUSEPORT",
}
for module, names in _LACKING.items():
    for name in names.split():
        if hasattr(module, name):
            delattr(module, name)


def _not_on_windows(*_):
    raise NotImplementedError("Windows does not have this")


class _DefaultLoop(asyncio.SelectorEventLoop):
    add_reader = add_writer = _not_on_windows


asyncio.SelectorEventLoop.add_signal_handler = _not_on_windows
asyncio.events.new_event_loop = asyncio.new_event_loop = _DefaultLoop

# A file opened with no encoding would be in a legacy code page there.
warnings.filterwarnings("ignore", category=EncodingWarning)
warnings.filterwarnings("error", category=EncodingWarning, module=r"(interlocking|simulator)\.")
