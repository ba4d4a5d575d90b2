# Array arguments and outputs.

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
