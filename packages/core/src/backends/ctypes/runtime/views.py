# Arrays over the library's memory, and what keeps them from outliving it.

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


# @helper _frozen
def _frozen(array):
    if array is not None:
        array.flags.writeable = False
    return array
