# Overloads and namespaces.

# @helper _overloads
def _is_exactly(value, ctype):
    """Whether a value is of a type as it stands. A Python float is a double."""
    while isinstance(value, (list, tuple)) and value:
        value = value[0]
    if hasattr(value, "dtype") and value.dtype.kind not in "SUO":
        return value.dtype == getattr(ctype, "dtype_name", ctype)
    code = getattr(ctype, "dtype_name", ctype._type_ if hasattr(ctype, "_type_") else "")
    if isinstance(value, bool):
        return code == "?"
    if isinstance(value, int):
        return code in "bBhHiIlLqQ"
    return code == {float: "d", complex: "complex128"}.get(type(value), code)


def _overloads(name, *forms):
    """Each form is a function, and the types of its arguments by name."""

    def choose(*arguments, **keywords):
        def fits(types):
            given = {**dict(zip(types, arguments)), **keywords}
            return all(_is_exactly(given[key], types[key]) for key in given.keys() & types.keys())

        errors = []
        for function, _ in sorted(forms, key=lambda form: not fits(form[1])):
            try:
                return function(*arguments, **keywords)
            except (TypeError, ValueError, OverflowError) as error:
                # These come only from the checks, before the library is called.
                errors.append(f"\n  {error}")
        raise TypeError(f"no overload of {name} takes these arguments:{''.join(errors)}")

    choose.__name__ = choose.__qualname__ = name
    choose.__doc__ = "\n\n".join(filter(None, (function.__doc__ for function, _ in forms))) or None
    return staticmethod(choose)


# @helper _Scope _scope
class _Scope(_types.ModuleType):
    """A namespace. Its class holds its names, so they hide nothing that this file uses."""

    def __dir__(self):
        return [name for name in vars(type(self)) if not name.startswith("_")]

    def __setattr__(self, name, value):
        if not name.startswith("__") and not isinstance(getattr(type(self), name, None), property):
            raise AttributeError(f"'{name}' is not a variable of {self.__name__}")
        super().__setattr__(name, value)


def _scope(holder):
    return holder(holder.__name__, holder.__doc__)


# @helper _alias
def _alias(*path):
    def owner():
        return _functools.reduce(getattr, path[:-1], _sys.modules[__name__])

    name = path[-1]
    return property(lambda _: getattr(owner(), name), lambda _, new: setattr(owner(), name, new))
