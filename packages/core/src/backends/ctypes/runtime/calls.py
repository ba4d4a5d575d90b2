# Reaching the library's functions. Every name starts with "_", which no Fortran name does.

# @helper _np
import numpy as _np


# @helper _find
def _find(symbol):
    """A function may be missing, where the preprocessor left it out."""

    def missing(*_):
        raise NotImplementedError(f"the library was built without {symbol}")

    return _library[symbol] if hasattr(_library, symbol) else missing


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
