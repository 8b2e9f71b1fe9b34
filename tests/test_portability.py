"""No source leans on one system. `make wheel-check` also runs without such calls."""

import ast

import pytest

from tests.support import ROOT

_MODULES = ("fcntl", "resource", "termios", "pwd", "grp", "pty")
_NAMES = (
    *("killpg", "setsid", "getuid", "wait4", "sched_getaffinity", "fdatasync", "fchmod"),
    *("SIGKILL", "SIGHUP", "SIGALRM", "SIGUSR1", "SIGPIPE", "AF_UNIX", "TCP_CORK"),
    *("add_signal_handler", "preexec_fn", "pass_fds", "prctl"),
)


def faults(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.alias(name=name) | ast.ImportFrom(module=name) if name in _MODULES:
                yield node.lineno
            case ast.Attribute(attr=name) | ast.keyword(arg=name) | ast.alias(name=name) if (
                name in _NAMES
            ):
                yield node.lineno
            case ast.Attribute() if ast.unparse(node) in (
                "os.fork",
                "asyncio.run",
            ):  # see `run_loop`
                yield node.lineno
            case ast.Constant(value=str(text)) if text.startswith(("/proc/", "/dev/", "/tmp")):
                yield node.lineno
            case ast.Call(func=ast.Name(id="get_context"), args=methods):
                if [ast.unparse(method) for method in methods] != ["'spawn'"]:
                    yield node.lineno
            case ast.Call(func=ast.Attribute(attr="read_text"), args=[], keywords=[]):
                yield node.lineno


def test_no_source_needs_linux():
    files = [*(ROOT / "interlocking").rglob("*.py"), *(ROOT / "simulator").rglob("*.py")]
    words = (*_MODULES, *_NAMES, "os.fork", "asyncio.run", '"/', "get_context", "read_text()")
    texts = {file: file.read_text(encoding="utf-8") for file in files}
    suspects = {file: text for file, text in texts.items() if any(word in text for word in words)}
    assert not [f"{file}:{line}" for file, text in suspects.items() for line in faults(text)]


@pytest.mark.parametrize(
    "line",
    [
        "import fcntl",
        "os.fork()",
        "loop.add_signal_handler(2, stop)",
        "Popen(words, preexec_fn=detach)",
        "asyncio.run(main())",
        "open('/proc/self/stat')",
        "get_context()",
        "path.read_text()",
    ],
)
def test_a_planted_call_is_found(line):
    assert list(faults(line)) == [1]
