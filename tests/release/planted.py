"""Changes that a later version might make to the logic. Each holds for both channels."""

from contextlib import contextmanager
from unittest.mock import patch

from interlocking.logic.equations import Circuit
from interlocking.logic.variables import Start, Timer, Var, Variables

_BIT, _TIMER, _OUTPUT = Var("planted"), Var("planted-time"), Var("planted-shown")


@contextmanager
def other_variables():
    """A stored bit, a timer and an indication are added, and the rest have another order."""
    list_them, compile_them = Variables.__init__, Circuit.compile

    def listed(self, *arguments, **options):
        list_them(self, *arguments, **options)
        self.stored = {_BIT: Start(), **dict(reversed(self.stored.items()))}
        self.timers = {_TIMER: Timer(7), **dict(reversed(self.timers.items()))}
        self.indications = (_OUTPUT, *reversed(self.indications))
        self.outputs = (*self.orders, *self.indications)

    def compiled(self):
        terms = {_BIT: ~self.read(*_BIT), _TIMER: self.read(*_BIT), _OUTPUT: self.read(*_BIT)}
        self._defined |= {var: term.literal for var, term in terms.items()}
        return compile_them(self)

    with patch.object(Variables, "__init__", listed), patch.object(Circuit, "compile", compiled):
        yield


@contextmanager
def never(*var):
    """The rules no longer give this output."""
    define = Circuit.define

    def defined(self, own, term):
        define(self, own, (self.one if self.inverted else self.zero) if own == Var(*var) else term)

    with patch.object(Circuit, "define", defined):
        yield


@contextmanager
def always(*var):
    """The rules take this variable to be set, whatever it holds."""
    read = Circuit.read

    def found(self, *own, **more):
        if Var(*own, **more) == Var(*var):
            return self.zero if self.inverted else self.one
        return read(self, *own, **more)

    with patch.object(Circuit, "read", found):
        yield
