"""Calls everything in a module with odd arguments: fuzz.py MODULE SEED STEPS [NAME TO SKIP]...

A crash ends the process, and an exception that no argument explains fails it. The same calls are
then made again, which must leave no more memory in use. Prints JSON.
"""

import array
import fractions
import gc
import importlib
import json
import random
import re
import sys
import types
import warnings

import numpy as np
from harness import counts


class Refusal(Exception):
    pass


def refuse(*_):
    raise Refusal


def odd(base=object, **methods):
    return type("Odd", (base,), {f"__{name}__": method for name, method in methods.items()})


def read_only(values):
    values.flags.writeable = False
    return values


def endless():
    values = []
    values.append(values)
    return values


def fickle():
    """A sequence whose length is another, or an error, each time it is asked."""
    lengths = [3, 2]
    return Fickle(lambda: lengths.pop())


def emptied():
    """A list that its first element empties."""
    values = [1, 2]
    values.insert(0, Meddler(values.clear))
    return values


Fickle = odd(
    init=lambda self, ask: setattr(self, "ask", ask),
    len=lambda self: self.ask(),
    getitem=lambda self, index: [1, 2][index],
)
Meddler = odd(
    init=lambda self, act: setattr(self, "act", act), index=lambda self: self.act() or 1
)
Vector = odd(np.ndarray, setitem=refuse)

DTYPES = "? i1 u1 i4 >i4 i8 u8 f2 f4 f8 >f8 g c8 c16 O U3 S3 m8[s] V8 i4,f8".split()
SHAPES = [(), (0,), (1,), (2,), (3,), (3,), (2, 2), (2, 3), (0, 2), (1, 2, 1), (1,) * 20]
LAYOUTS = [
    *[lambda a: a] * 3,
    lambda a: a.T,
    lambda a: a[::-1] if a.ndim else a[()],
    lambda a: a.view(Vector),
    lambda a: np.broadcast_to(a, (2, *a.shape)),
    lambda a: np.ma.array(a, mask=True),
    lambda a: a if a.dtype.hasobject else np.ndarray(a.shape, a.dtype, bytearray(a.nbytes + 1), 1),
    lambda a: a.tolist(),
    read_only,
]
ODD_CLASSES = [
    *[odd(**{name: refuse}) for name in "index float complex bool array getattr".split()],
    *[odd(**{name: lambda self: "text"}) for name in "index float complex array".split()],
    odd(len=lambda self: 2, getitem=refuse),
    odd(len=lambda self: 2**62, getitem=refuse),
    odd(str, len=refuse),
    odd(list, len=lambda self: 2),
    odd(int),
    odd(float),
]


def plain_values():
    return [
        *[0, 1, 1, 2, 2, 3, -1, True, 2**31, -(2**31) - 1, 2**63 - 1, 2**63, 2**64 - 1, 10**400],
        *[0.5, 1e300, float("nan"), 1j, None, None, ..., fractions.Fraction(1, 2), int, {}, {1}],
        *["", "a", "abc", "é" * 3, "x" * 99, "a\0b", "\ud800", "\udc80", b"ab", bytearray(8)],
        *[memoryview(b"12345678"), array.array("d", [1, 2]), range(3), iter([1, 2]), (1, 2)],
        *[["a", "bc"], [[1], [2, 3]], [None], [(1, 2)], endless(), fickle(), emptied()],
        *[np.float32(1), np.int8(2), np.uint64(1), np.bool_(True), np.complex64(1), np.str_("1")],
        *[np.ma.masked, refuse],
    ]


class Fuzzer:
    def __init__(self, module, skipped):
        self.skipped, self.classes, self.targets, self.passed = skipped, [], [], set()
        self.random = random.Random()
        self.visit(module)
        self.classes += [odd(one) for one in self.classes]

    def visit(self, scope):
        is_class = isinstance(scope, type)
        for name in dir(scope):
            member = getattr(type(scope), name, None) or getattr(scope, name)
            inherited = hasattr(object, name) or hasattr(types.ModuleType, name)
            if name in self.skipped or (name[0] == "_" and (inherited or not is_class)):
                continue
            if isinstance(member, types.ModuleType):
                self.visit(member)
            elif isinstance(member, type) and member.__mro__[-2].__name__ == "_Object":
                self.classes.append(member)
                self.targets.append((name, member, 3))
                self.visit(member)
            elif isinstance(member, types.GetSetDescriptorType) and is_class:
                self.targets += [(name, member.__get__, 1), (name, member.__set__, 2)]
            elif isinstance(member, types.GetSetDescriptorType):
                self.targets.append((name, types.MethodType(member.__set__, scope), 1))
            elif isinstance(member, (types.BuiltinFunctionType, types.MethodDescriptorType)):
                self.targets.append((name, member, 3))

    def instance(self):
        chosen = self.random.choice(self.classes)
        if self.random.random() < 0.8:
            try:
                return chosen()
            except TypeError:
                pass
        return chosen.__new__(chosen)

    def answer(self, *given):
        return self.random.choice([self.draw(), 1, *given])

    def draw(self):
        pick, kind = self.random.choice, self.random.randrange(16)
        if kind < 6:
            return pick(plain_values())
        if kind < 11:
            dtype = pick(DTYPES) if kind < 9 else pick(["f8", "i4"])
            return pick(LAYOUTS)(np.zeros(pick(SHAPES), dtype))
        if kind == 11:
            return pick(ODD_CLASSES)()
        if kind == 12:
            return self.answer
        return self.instance() if kind < 15 else [self.draw() for _ in range(2)]

    def exercise(self, name, target, count, steps):
        """Draws anew the argument that an exception names, and so gets past each check in turn."""
        signature = getattr(target, "__text_signature__", None) or ""
        keywords = re.findall(r"(\w+)(?:=None)?[,)]", signature) if count == 3 else []
        args = [self.draw() for _ in range(len(keywords) or count)]
        for _ in range(steps):
            given, named, chance = list(args), {}, self.random.random()
            if chance < 0.1 or (count == 3 and not keywords):
                given = (given + [1])[: self.random.randrange(len(given) + 2)]
            elif chance < 0.2 and keywords:
                named[self.random.choice([*keywords, "é", ""])] = given.pop()
            at = self.random.randrange(len(args))
            try:
                target(*given, **named)
                self.passed.add((name, count))
            except EXPECTED as error:
                blamed = re.search(r"argument '(\w+)' ", str(error))
                if blamed and blamed[1] in keywords:
                    at = keywords.index(blamed[1])
                elif "descriptor" in str(error):
                    args[0] = self.instance()
                    continue
            except BaseException:
                print(name, given, named, file=sys.stderr)
                raise
            args[at] = self.draw()

    def run(self, seed, steps):
        self.random.seed(seed)
        for target in self.targets:
            self.exercise(*target, steps)
        return counts()


MOST_ROUNDS = 24
EXPECTED = (TypeError, ValueError, OverflowError, MemoryError, RuntimeError, Refusal)
EXPECTED += (LookupError, AttributeError)

if __name__ == "__main__":
    name, seed, steps, *skipped = sys.argv[1:]
    warnings.simplefilter("ignore")
    fuzzer = Fuzzer(importlib.import_module(name), skipped)
    gc.freeze()
    # Caches fill in the first rounds. A leak shows in every round.
    before, after = np.zeros((2, len(counts())), int)
    for _ in range(MOST_ROUNDS):
        before[:], after[:] = after, fuzzer.run(int(seed), int(steps))
        if (before == after).all():
            break
    share = len(fuzzer.passed) / len({(name, count) for name, _, count in fuzzer.targets})
    print(json.dumps({"drift": int(abs(after - before).max()), "reached": share}))
