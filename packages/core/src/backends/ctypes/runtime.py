# The helpers of a ctypes module. Every name starts with "_", which no Fortran name does.

# @helper _np
import numpy as _np

# @helper _find
def _find(symbol):
    """A function may be missing, where the preprocessor left it out."""

    def missing(*_):
        raise NotImplementedError(f"the library was built without {symbol}")

    return _library[symbol] if hasattr(_library, symbol) else missing


# @helper _watched _review
# By variable: the function that says where its memory is, what that said, and the views of it.
_watched = {}


def _review():
    """Empties each view whose memory the library has freed, so that indexing it raises."""
    for key, watch in list(_watched.items()):
        locate, place, views = watch
        if views and locate() == place:
            continue
        if _watched.get(key) is watch:
            _watched.pop(key, None)
        for view in list(views.values()):
            view.__setstate__(((0,) * view.ndim, view.dtype, False, b""))
            view.flags.writeable = False


# @helper _watcher
def _watcher(symbol, words):
    """Gives a function that takes note of a view of an allocatable."""
    function = _find(symbol)
    function.restype = _c.c_void_p
    layout_type = _c.c_int64 * words
    function.argtypes = (layout_type,)

    def locate():
        layout = layout_type()
        return function(layout), bytes(layout)

    def watch(view):
        if view is not None:
            first = (locate, locate(), _weakref.WeakValueDictionary())
            _watched.setdefault(symbol, first)[2][id(view)] = view
        return view

    return watch


# @helper _pinner
def _pinner(take_symbol, drop_symbol):
    """Gives a function that keeps a view's memory from being freed while anything shows it."""
    take, drop = _find(take_symbol), _release(drop_symbol)
    take.restype = _c.c_void_p
    take.argtypes = (_c.c_void_p,)

    def pin(view):
        token = None if view is None else take(view.ctypes.data)
        if token:
            _weakref.finalize(view.base, drop, token).atexit = False
        return view

    return pin


# @helper _declare _ERROR
_ERROR = _c.POINTER(_c.c_char_p)


def _declare(symbol, restype, *argtypes):
    """A function whose last argument receives the message of a STOP or an exception."""
    function = _find(symbol)
    function.restype = restype
    function.argtypes = (*argtypes, _ERROR)

    def call(*arguments):
        error = _c.c_char_p()
        result = function(*arguments, error)
        if _watched:
            _review()
        if error.value is not None:
            raise RuntimeError(error.value.decode(errors="replace"))
        return result

    return call


# @helper _release
def _release(symbol):
    function = _find(symbol)
    function.restype = None
    function.argtypes = (_c.c_void_p,)
    return function


# @helper _extent_function
def _extent_function(symbol, count):
    function = _find(symbol)
    function.restype = _c.c_int64
    function.argtypes = (_c.c_int64,) * count
    return function


# @helper _max _min _abs _len _int _static _property
_max, _min, _abs, _len, _int = max, min, abs, len, int
_static, _property = staticmethod, property


# @helper _divide _remainder
def _divide(a, b):
    return 0 if b == 0 else abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _remainder(a, b):
    return 0 if b == 0 else a - b * _divide(a, b)


# @helper _power
def _power(base, exponent):
    if abs(base) > 1:
        return 0 if exponent < 0 else base ** min(exponent, 64 + exponent % 2)
    return base ** abs(exponent)


# @helper _wrong
def _wrong(value, name, wanted):
    return TypeError(f"'{name}' must be {wanted}, not {type(value).__name__}")


# @helper _integer
def _integer(value, name, ctype):
    if not hasattr(value, "__index__") or getattr(value, "ndim", 0):
        raise _wrong(value, name, "an integer")
    value = value.__index__()
    # ctypes itself would drop the bits that do not fit.
    if ctype(value).value != value:
        raise OverflowError(f"'{name}' cannot hold {value}")
    return value


# @helper _real
def _real(value, name, ctype):
    if not isinstance(value, _numbers.Real):
        raise _wrong(value, name, "a real number")
    value = float(value)
    if abs(ctype(value).value) == float("inf") != abs(value):
        raise OverflowError(f"'{name}' is too large for single precision")
    return value


# @helper _complex _c_float_complex _c_double_complex
class _Complex(_c.Structure):
    """It is passed as C passes a complex number, which ctypes has no type for."""

    @property
    def value(self):
        return complex(self.real, self.imag)


class _c_float_complex(_Complex):
    _fields_ = (("real", _c.c_float), ("imag", _c.c_float))
    part, dtype_name = _c.c_float, "complex64"


class _c_double_complex(_Complex):
    _fields_ = (("real", _c.c_double), ("imag", _c.c_double))
    part, dtype_name = _c.c_double, "complex128"


def _complex(value, name, ctype):
    if not isinstance(value, _numbers.Complex):
        raise _wrong(value, name, "a number")
    return ctype(_real(value.real, name, ctype.part), _real(value.imag, name, ctype.part))


# @helper _logical
def _logical(value, name, ctype):
    if type(value).__name__ not in ("bool", "bool_"):
        raise _wrong(value, name, "a bool")
    return bool(value)


# @helper _address
def _address(value, name, ctype):
    if isinstance(value, _c.c_void_p):
        return value.value
    return None if value is None else _integer(value, name, _c.c_size_t)


# @helper _encode _decode
def _encode(value, name):
    if isinstance(value, str):
        return value.encode(errors="surrogateescape")
    if isinstance(value, (bytes, bytearray)):
        return bytes(value)
    raise _wrong(value, name, "a string")


def _decode(text):
    return None if text is None else text.decode(errors="surrogateescape")


# @helper _character
def _character(value, name, ctype):
    text = _encode(value, name)
    if len(text) != 1:
        raise ValueError(f"'{name}' must be one byte long")
    return text


# @helper _buffer
def _buffer(text, name, length, fill):
    """A copy that the library may change. `length` is None where the string decides."""
    if fill == b"\0" and fill in text:
        raise ValueError(f"'{name}' must not hold a NUL character")
    if length is not None:
        room = max(length - (fill == b"\0"), 0)
        text = text if fill == b"\0" or len(text) <= room else text.rstrip(fill)
        if len(text) > room:
            raise ValueError(f"'{name}' is {len(text)} bytes long, and only {room} fit")
        text = text.ljust(room, fill)
    return _c.create_string_buffer(text, len(text) + 1)


# @helper _text_at
def _text_at(address, length=None):
    if not address:
        return None
    return _c.string_at(address) if length is None else _c.string_at(address, max(length, 0))


# @helper _unpad
def _unpad(text):
    return None if text is None else text.rstrip(b" ")


# @helper _dtype
def _dtype(ctype):
    return _np.dtype(getattr(ctype, "dtype_name", ctype))


# @helper _ranked
def _ranked(array, name, rank, order, loose):
    """As in Fortran, a loose array may lack its last dimensions, and a vector may have any rank."""
    if rank is None or array.ndim == rank:
        return array
    if loose and 0 < array.ndim < rank:
        return array.reshape(array.shape + (1,) * (rank - array.ndim), order=order)
    if loose and rank == 1 and array.ndim > 1:
        return array.reshape(-1, order=order)
    raise ValueError(f"'{name}' must have rank {rank}, not {array.ndim}")


# @helper _array
def _array(value, name, ctype, rank, order, loose):
    """An input: the caller's own array if its type and layout fit, else a safe conversion."""
    dtype = _dtype(ctype)
    is_bytes = isinstance(value, (bytes, bytearray)) and dtype.kind in "iu" and dtype.itemsize == 1
    given = _np.frombuffer(value, dtype) if is_bytes else _np.asarray(value)
    if given.size and not _np.can_cast(given.dtype, dtype):
        whole = given.dtype.kind in "iu" and dtype.kind in "iufc"
        rounded = not hasattr(value, "dtype") and _np.can_cast(given.dtype, dtype, "same_kind")
        if not whole and not rounded:
            raise TypeError(f"'{name}' must hold {dtype}, not {given.dtype}")
        limits = _np.iinfo(dtype) if dtype.kind in "iu" else _np.finfo(dtype)
        parts = given if whole else _np.stack([given.real, given.imag])
        finite = parts[_np.isfinite(parts)]
        if finite.size and (finite.min().item() < limits.min or finite.max().item() > limits.max):
            raise OverflowError(f"'{name}' holds a value that {dtype} cannot")
    return _ranked(_np.require(given, dtype, [order, "A"]), name, rank, order, loose)


# @helper _in_place _write_back
def _in_place(value, name, ctype, rank, order, loose):
    dtype = _dtype(ctype)
    if not isinstance(value, _np.ndarray) or value.dtype != dtype:
        found = getattr(value, "dtype", type(value).__name__)
        raise TypeError(f"'{name}' is changed in place, so it must be {dtype}[], not {found}")
    if not value.flags.writeable:
        raise ValueError(f"'{name}' is changed in place, so it must be writable")
    return _ranked(_np.require(value, dtype, [order, "A"]), name, rank, order, loose)


def _write_back(value, array, order):
    if isinstance(value, _np.ndarray) and not _np.may_share_memory(value, array):
        value[...] = array.reshape(value.shape, order=order)


# @helper _in_place_or_value
def _in_place_or_value(value, name, ctype, rank, order, loose):
    if isinstance(value, _np.ndarray):
        return _in_place(value, name, ctype, rank, order, loose)
    values = value if isinstance(value, (list, tuple)) else [value]
    return _array(values, name, ctype, rank, order, True)


# @helper _output
def _output(shape, ctype, order):
    return _np.zeros([max(extent, 0) for extent in shape], _dtype(ctype), order)


# @helper _fenced _check_fence
def _fenced(array, order):
    """A copy with a fence behind it, for an array whose size only a comment gives."""
    room = _np.full(array.nbytes + min(max(array.nbytes, 1 << 10), 1 << 24), 0xA5, _np.uint8)
    copy = _np.ndarray(array.shape, array.dtype, room, order=order)
    copy[...] = array
    return copy


def _check_fence(array, message):
    if (array.base[array.nbytes :] != 0xA5).any():
        raise RuntimeError(message)


# @helper _highest
def _highest(*arrays):
    return max((array.shape for array in arrays if array is not None), key=len, default=())


# @helper _texts
def _texts(value, name, rank, order, loose):
    items = _np.array(value, dtype=object)
    encoded = _np.empty(items.shape, dtype=object)
    for index, item in _np.ndenumerate(items):
        encoded[index] = _encode(item, name)
    return _ranked(encoded, name, rank, order, loose)


# @helper _widest
def _widest(texts):
    return 0 if texts is None else max(map(len, texts.flat), default=0)


# @helper _join
def _join(texts, name, length, order):
    if texts is None:
        return None
    parts = [_buffer(text, name, length, b" ").raw[:-1] for text in texts.ravel(order)]
    return _c.create_string_buffer(b"".join(parts))


# @helper _blanks
def _blanks(shape, length):
    count = _math.prod(max(extent, 0) for extent in shape)
    return _c.create_string_buffer(b" " * (count * max(length, 0)))


# @helper _split
def _split(address, shape, length, order):
    """Nested lists of the strings that lie end to end at an address."""
    if not address:
        return None
    shape, length = [max(extent, 0) for extent in shape], max(length, 0)
    count = _math.prod(shape)
    text = _c.string_at(address, count * length)
    parts = [_decode(_unpad(text[index * length : (index + 1) * length])) for index in range(count)]
    return _np.array(parts, dtype=object).reshape(shape, order=order).tolist()


# @helper _view
def _view(address, shape, ctype, order, writable, *owners):
    if not address:
        return None
    shape = [max(extent, 0) for extent in shape]
    memory = (_c.c_char * (_math.prod(shape) * _c.sizeof(ctype))).from_address(address)
    memory.owners = owners
    array = _np.ndarray(shape, _dtype(ctype), memory, order=order)
    array.flags.writeable = writable
    return array


# @helper _copy
def _copy(array):
    return None if array is None else array.copy(order="K")


# @helper _value_at
def _value_at(address, ctype):
    return ctype.from_address(address).value if address else None


# @helper _data
def _data(array):
    return None if array is None else array.ctypes.data


# @helper _size
def _size(array, axis=None):
    if array is None:
        return 0
    return array.size if axis is None else array.shape[axis]


# @helper _rank
def _rank(array):
    return 0 if array is None else array.ndim


# @helper _shape
def _shape(array):
    return (_c.c_size_t * 15)(*(() if array is None else array.shape))


# @helper _check
def _check(array, name, axis, expected, at_least):
    expected = max(expected, 0)
    found = expected if array is None else array.shape[axis]
    if found < expected or (found > expected and not at_least):
        wanted = f"at least {expected}" if at_least else expected
        where = f"in dimension {axis + 1}"
        raise ValueError(f"'{name}' must have {wanted} elements {where}, not {found}")


# @helper _check_like
def _check_like(array, name, other):
    if array is not None and other is not None and array.shape != other.shape:
        raise ValueError(f"'{name}' must have the shape {other.shape}, not {array.shape}")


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


# @helper _frozen
def _frozen(array):
    if array is not None:
        array.flags.writeable = False
    return array
