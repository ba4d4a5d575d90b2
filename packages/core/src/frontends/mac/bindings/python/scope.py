"""The variables of a package or a derived type, and how its arrays are read and assigned."""


class Entry:
    """One variable, routine or component."""

    dimensions = seen = limit = dtype = ""
    dynamic = deferred = embedded = False
    # The caller's array that this one points at.
    lent = None

    def __init__(self, group, routine, name, type, doc, unit, attributes, more=()):
        self.group, self.routine = group, routine
        self.name = self.declared = name
        self.type, self.doc, self.unit = type, doc, unit
        self.attributes = [group, *attributes]
        vars(self).update(more)


class Scope:
    """A package, or a derived type. `owner` is then the module, or one object."""

    def __init__(self, facts, holder, package=None):
        self.name = facts["name"]
        self.facts = facts
        self.package = package or self
        self.is_type = package is not None
        self.natives = dict(vars(holder))
        self.entries = {}
        for group, variables, routines in facts["groups"]:
            for member in variables:
                if member[0] in self.natives:
                    self.entries[member[0]] = Entry(group, False, *member)
            for member in routines:
                self.entries[member[0]] = Entry(group, True, *member)
        self.by_key = {entry.declared.lower(): entry for entry in self.entries.values()}
        for entry in self.entries.values():
            if entry.dimensions and not entry.routine:
                setattr(holder, entry.name, self.array_property(entry))
            if entry.embedded:
                setattr(holder, entry.name, object_property(self.natives[entry.name]))
            if entry.declared != entry.name and not entry.routine:
                # A name that is a keyword still works with getattr, as in Forthon.
                setattr(holder, entry.declared, vars(holder)[entry.name])

    def find(self, name):
        entry = self.entries.get(name) or self.by_key.get(str(name).lower())
        if entry is None:
            raise AttributeError(f"{self.name} has no variable {name!r}")
        return entry

    def fit(self, owner, entry, shape, address=0):
        """Gives an array a shape; its declared one for (), or none for None."""
        rank = -1 if shape is None else len(shape)
        where = owner if self.is_type else entry.group
        natives[self.facts["fit"]](where, entry.declared, rank, [*(shape or ()), address])

    def evaluate(self, owner, node):
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            return node.value
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, (ast.USub, ast.UAdd)):
            value = self.evaluate(owner, node.operand)
            return -value if isinstance(node.op, ast.USub) else value
        if isinstance(node, ast.BinOp) and type(node.op) in operators:
            operands = self.evaluate(owner, node.left), self.evaluate(owner, node.right)
            return operators[type(node.op)](*operands)
        if isinstance(node, ast.Name):
            return self.size(owner, node.id[1:])
        if isinstance(node, ast.Attribute) and node.attr[1:2].isalpha():
            return getattr(self.evaluate(owner, node.value), node.attr[1:])
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            name = node.func.id[1:]
            operands = [self.evaluate(owner, one) for one in node.args]
            if name.lower() in functions:
                return functions[name.lower()](*operands)
            entry = self.find(name)
            index = [at - low for at, low in zip(operands, self.lower_bounds(owner, entry))]
            if min(index) >= 0:
                return self.natives[entry.name].__get__(owner)[tuple(index)].item()
        raise ValueError("a bound may hold only names, numbers, + - * / ** and max or min")

    def size(self, owner, name):
        facts = self.package.facts
        if name in facts["macros"]:
            return facts["macros"][name]
        key = name.lower()
        if key in self.by_key:
            return getattr(owner, self.find(name).name)
        if self.is_type:
            return self.package.size(self.package.module, name)
        if key in facts["sizes"]:
            return natives[facts["size"]](facts["sizes"].index(key))
        for other in packages:
            if key in other.by_key:
                return getattr(other.module, other.by_key[key].name)
        raise ValueError(f"{name!r} is not a variable or macro of {self.name}")

    def bounds(self, owner, text):
        def value(node, otherwise):
            return otherwise if node is None else int(self.evaluate(owner, node))

        return [(value(low, None), value(high, None)) for low, high in parse_bounds(text)]

    def lower_bounds(self, owner, entry):
        nodes = [low for low, _ in parse_bounds(entry.seen or entry.dimensions)]
        return [1 if low is None else int(self.evaluate(owner, low)) for low in nodes]

    def limit_of(self, entry):
        if self.is_type or not entry.limit:
            return entry.limit
        return natives[self.facts["limit"]](entry.declared.lower()).strip()

    def window(self, owner, entry, whole, limit):
        """The part of an array that compileas and limited leave in sight."""
        lows = self.lower_bounds(owner, entry)
        if entry.seen:
            highs = [high for _, high in self.bounds(owner, entry.seen)]
            shape = [max(high - low + 1, 0) for low, high in zip(lows, highs)]
            count = 1
            for extent in shape:
                count *= extent
            if count > whole.size:
                raise ValueError(
                    f"{entry.name}{entry.seen} has {count} elements,"
                    f" but was compiled with {whole.size}"
                )
            whole = whole.reshape(-1, order="F")[:count].reshape(shape, order="F")
        if not limit:
            return whole
        ranges = self.bounds(owner, limit)
        if len(ranges) != whole.ndim:
            raise ValueError(f"{entry.name} has {whole.ndim} dimensions, unlike {limit}")
        parts = []
        for (low, high), first, extent in zip(ranges, lows, whole.shape):
            start = (max(first, 1) if low is None else low) - first
            stop = extent if high is None else max(high - first + 1, start)
            if start < 0 or stop > extent:
                raise ValueError(f"the limit {limit} lies outside {entry.name}")
            parts.append(slice(start, stop))
        return whole[tuple(parts)]

    def array_property(self, entry):
        native = self.natives[entry.name]
        windowed = entry.seen or entry.limit
        lends = entry.dtype and not windowed and not self.is_type

        def get_window(owner):
            import numpy

            whole = native.__get__(owner)
            if whole is None:
                return None
            if not isinstance(whole, numpy.ndarray):
                whole = numpy.array(whole, order="F")
                whole.flags.writeable = False
            return self.window(owner, entry, whole, self.limit_of(entry))

        def get_lent(owner):
            whole, lent = native.__get__(owner), entry.lent
            if whole is None or lent is None or whole.ctypes.data != lent.ctypes.data:
                return whole
            # A view must keep the caller's array alive.
            return lent.view() if whole.shape == lent.shape else whole.copy(order="F")

        def assign(owner, value):
            import numpy

            if value is None and entry.dynamic:
                self.fit(owner, entry, None)
                entry.lent = None
                return
            rank = len(parse_bounds(entry.dimensions))
            if lends and type(value) is numpy.ndarray and value.ndim == rank and value.size:
                flags = value.flags
                if value.dtype == entry.dtype and flags.f_contiguous and flags.behaved:
                    self.fit(owner, entry, value.shape, value.ctypes.data)
                    entry.lent = value.view()
                    return
            is_plain = not isinstance(value, (numpy.ndarray, numpy.generic))
            value = numpy.asarray(value)
            get = get_window if windowed else native.__get__
            if entry.deferred and value.ndim == rank:
                if entry.lent is not None:
                    self.fit(owner, entry, None)
                    entry.lent = None
                self.fit(owner, entry, value.shape)
            present = get(owner)
            fits = present is not None and value.shape in ((), numpy.shape(present))
            if not fits and entry.dynamic and not entry.deferred:
                self.fit(owner, entry, ())
                present = get(owner)
            if present is None:
                raise ValueError(f"{entry.name} has no shape yet: assign an array of its rank")
            shape = numpy.shape(present)
            if value.shape not in ((), shape):
                raise ValueError(f"{entry.name} has the shape {shape}, not {value.shape}")
            if is_plain and isinstance(present, numpy.ndarray):
                value = narrowed(value, present.dtype, entry.name)
            if windowed:
                whole = numpy.asarray(native.__get__(owner))
                whole = whole.astype(numpy.result_type(whole, value), order="F")
                self.window(owner, entry, whole, self.limit_of(entry))[...] = value
                native.__set__(owner, whole)
            elif 0 not in shape:
                native.__set__(owner, numpy.broadcast_to(value, shape))

        getter = get_window if windowed else get_lent if lends else native.__get__
        return property(getter, assign, doc=native.__doc__)
