"""Finds the operands in a channel's source, and compiles the channel with one of them changed.

The source is loaded once more, in memory, with a switch round every operand. Neither the files nor
the modules that the product imports are touched.
"""

import ast
import builtins
from collections import Counter
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from interlocking import logic
from interlocking.logic.equations import Term

AND, OR = "and", "or"
CHANGES = ("drop", "negate")
OPERATORS = {ast.BitAnd: AND, ast.BitOr: OR}
# Methods that take their operands as one iterable, and those that take them one by one.
GATHERING = {"all_of": AND, "any_of": OR}
SPREADING = {"all": AND, "any": OR}
# What a stored bit is given, by keyword. Channel A also gives the first two by position.
STORING = ("store", "_store", "renew")
STORED_FROM = {"sets": OR, "resets": OR, "not_set": AND, "reset": OR, "lapses": OR}
# Methods that add operands to an output, and the first argument that is one.
ADDING = {"output": (OR, 1), "off": (AND, 2), "_claim": (AND, 2)}


class Site(NamedTuple):
    """An operand. One that is a sequence of terms, such as a generator, is a single site."""

    channel: str
    module: str
    function: str
    text: str  # with "#2" for the second that reads the same in its function
    line: int
    gate: str


class Mutant(NamedTuple):
    site: Site
    change: str

    @property
    def key(self):
        """Names it within its channel, whatever happens to the lines around it."""
        return f"{self.site.module}.{self.site.function}: {self.change} {self.site.text}"

    def __str__(self):
        return f"channel_{self.site.channel}/{self.site.module}.py:{self.site.line} {self.key}"


class _Switches(ast.NodeTransformer):
    def __init__(self, channel, module, sites):
        self.channel, self.module, self.sites = channel, module, sites
        self.scope, self.lists, self.alike = [], {}, Counter()

    def visit_ClassDef(self, node):
        self.scope.append(node.name)
        node.body = [self.visit(each) for each in node.body]
        self.scope.pop()
        return node

    def visit_FunctionDef(self, node):
        """Leaves the signature alone, where `|` joins types."""
        self.scope.append(node.name)
        self.lists = {
            arg.value.id: SPREADING[_method(call)]
            for call in ast.walk(node)
            if _method(call) in SPREADING
            for arg in call.args
            if isinstance(arg, ast.Starred) and isinstance(arg.value, ast.Name)
        }
        node.body = self.generic_visit(ast.Module(node.body, [])).body
        self.scope.pop()
        return node

    def visit_AnnAssign(self, node):
        node.value = node.value and self.visit(node.value)
        return node

    def visit_Assign(self, node):
        gate = self.lists.get(getattr(node.targets[0], "id", None))
        node.value = self._written_out(node.value, gate) if gate else self.visit(node.value)
        return node

    def visit_AugAssign(self, node):
        gate = OPERATORS.get(type(node.op))
        if gate is None:
            return self.generic_visit(node)
        so_far = ast.copy_location(ast.parse(ast.unparse(node.target)).body[0].value, node)
        before = ast.Assign([node.target], self._switch("_one", so_far, gate))
        node.value = self._switch("_one", node.value, gate)
        return [ast.copy_location(before, node), node]

    def visit_BinOp(self, node):
        gate = OPERATORS.get(type(node.op))
        if gate is None:
            return self.generic_visit(node)
        # `a & b & c` has three operands, not four.
        node.left, node.right = (
            self.visit(side)
            if isinstance(side, ast.BinOp) and type(side.op) is type(node.op)
            else self._switch("_one", side, gate)
            for side in (node.left, node.right)
        )
        return node

    def visit_Call(self, node):
        method, gates = _method(node), {}
        if method in SPREADING:
            gates = dict.fromkeys(range(len(node.args)), SPREADING[method])
        elif method in ADDING:
            gate, first = ADDING[method]
            gates = dict.fromkeys(range(first, len(node.args)), gate)
        elif method in STORING:
            gates = {1: OR, 2: OR}
        node.func = self.visit(node.func)
        for index, arg in enumerate(node.args):
            if method in GATHERING:
                node.args[index] = self._sequence(arg, GATHERING[method])
            else:
                node.args[index] = self._operand(arg, gates.get(index))
        for keyword in node.keywords:
            gate = STORED_FROM.get(keyword.arg) if method in STORING else None
            keyword.value = self._operand(keyword.value, gate)
        return node

    def _operand(self, node, gate):
        if gate is None:
            return self.visit(node)
        if isinstance(node, ast.Starred):
            node.value = self._sequence(node.value, gate)
            return node
        return self._switch("_one", node, gate)

    def _sequence(self, node, gate):
        if isinstance(node, ast.Tuple | ast.List):
            return self._written_out(node, gate)
        return self._switch("_each", node, gate)

    def _written_out(self, node, gate):
        if not isinstance(node, ast.Tuple | ast.List):
            return self.visit(node)
        node.elts = [self._operand(each, gate) for each in node.elts]
        return node

    def _switch(self, switch, node, gate):
        function, text = ".".join(self.scope), ast.unparse(node)
        self.alike[function, text] += 1
        if self.alike[function, text] > 1:
            text += f" #{self.alike[function, text]}"
        number = ast.Constant(len(self.sites))
        self.sites.append(Site(self.channel, self.module, function, text, node.lineno, gate))
        call = ast.Call(ast.Name(switch, ast.Load()), [number, self.visit(node)], [])
        return ast.copy_location(call, node)


def _method(node):
    is_method = isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
    return node.func.attr if is_method else None


class Source:
    """One channel. `edit` may rewrite a module's text first, given its name and the text."""

    def __init__(self, channel, edit=None):
        self.channel, self._edit = channel, edit
        self._sites, self._modules = [], {}
        self._reached, self._foreign = set(), set()
        self._active = self._change = None
        self._package = f"{logic.__name__}.channel_{channel}"
        self._compile_logic = self._load("__init__").compile_logic

    def mutants(self):
        """Without the places where `compile` has met something else than terms, such as sets."""
        sites = (site for n, site in enumerate(self._sites) if n not in self._foreign)
        return [Mutant(site, change) for site in sites for change in CHANGES]

    def compile(self, design, mutant=None):
        self._active = mutant and self._sites.index(mutant.site)
        self._change = mutant and mutant.change
        table = [design.table] * (self.channel == "a")
        return self._compile_logic(design.station, *table, design.variables)

    def reached_by(self, design):
        """The sites that give a term when this station is compiled."""
        self._reached = set()
        checksum = self.compile(design).checksum
        if checksum != design.logic[self.channel].checksum and not self._edit:
            raise RuntimeError("with no switch on, the source must give the product's own logic")
        return {self._sites[number] for number in self._reached}

    def _one(self, number, term):
        if not isinstance(term, Term):
            self._foreign.add(number)
            return term
        self._reached.add(number)
        if number != self._active:
            return term
        if self._change == "negate":
            return ~term
        return term.circuit.one if self._sites[number].gate == AND else term.circuit.zero

    def _each(self, number, terms):
        if self._active not in (None, number):
            return terms
        return [self._one(number, term) for term in terms]

    def _load(self, name):
        if name not in self._modules:
            path = Path(logic.__file__).with_name(f"channel_{self.channel}") / f"{name}.py"
            text = path.read_text(encoding="utf-8")
            tree = ast.parse(self._edit(name, text) if self._edit else text)
            tree = _Switches(self.channel, name, self._sites).visit(tree)
            module = self._modules[name] = ModuleType(self._package)
            module._one, module._each = self._one, self._each
            module.__builtins__ = {**vars(builtins), "__import__": self._import}
            exec(compile(ast.fix_missing_locations(tree), path, "exec"), vars(module))
        return self._modules[name]

    def _import(self, name, scope=None, local=None, names=(), level=0):
        package, _, module = name.rpartition(".")
        if name == self._package:
            holder = ModuleType(name)
            vars(holder).update({each: self._load(each) for each in names})
            return holder
        if package == self._package and module != "evaluator":
            return self._load(module)
        return builtins.__import__(name, scope, local, names, level)
