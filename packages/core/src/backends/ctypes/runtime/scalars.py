# Numbers, addresses and strings.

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


# @helper _value_at
def _value_at(address, ctype):
    return ctype.from_address(address).value if address else None
