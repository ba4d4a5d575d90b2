/* Takes over `object`. With a `target`, it is copied there when the call ends; with None as its
 * target, it is an exception to raise then. */
int fbpy_hold(fbpy_frame *frame, PyObject *object, PyObject *target)
{
    if (!object) return 0;
    if (frame->count < FBPY_FRAME_SIZE) {
        frame->held[frame->count].object = object;
        frame->held[frame->count++].target = Py_XNewRef(target);
        return 1;
    }
    if (frame->count == FBPY_FRAME_SIZE && (frame->overflow = PyList_New(0))) frame->count++;
    PyObject *entry = frame->overflow ? PyTuple_Pack(target ? 2 : 1, object, target) : NULL;
    int added = entry && PyList_Append(frame->overflow, entry) == 0;
    Py_XDECREF(entry);
    Py_DECREF(object);
    return added;
}

/* Memory that lasts until the call ends, aligned for any type. */
void *fbpy_buffer(fbpy_frame *frame, int64_t size, PyObject **holder)
{
    if (size > PY_SSIZE_T_MAX - 64) return PyErr_NoMemory();
    PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(size < 0 ? 0 : size) + 16);
    if (!fbpy_hold(frame, bytes, NULL)) return NULL;
    if (holder) *holder = bytes;
    return (void *)(((uintptr_t)PyBytes_AS_STRING(bytes) + 15) & ~(uintptr_t)15);
}

/* Puts a callback's exception aside, so that the library's outputs can still be released. */
void fbpy_defer_error(fbpy_frame *frame)
{
    if (PyErr_Occurred()) fbpy_hold(frame, fbpy_take_error(), Py_None);
}

/* Holds the owner of a result. If that could not be made, the call raises when it ends. */
static PyObject *fbpy_hold_owner(fbpy_frame *frame, PyObject *owner)
{
    if (fbpy_hold(frame, owner, NULL)) return owner;
    fbpy_defer_error(frame);
    return NULL;
}

static FBPY_COLD PyObject *fbpy_settle(PyObject *object, PyObject *target, PyObject *result)
{
    PyObject *error = fbpy_take_error();
    if (target == Py_None) {
        Py_XSETREF(error, Py_NewRef(object));
    } else if (PyObject_SetItem(target, Py_Ellipsis, object) < 0) {
        Py_XSETREF(error, fbpy_take_error());
    }
    if (!error) return result;
    Py_XDECREF(result);
    fbpy_restore_error(error);
    return NULL;
}

PyObject *fbpy_leave(fbpy_frame *frame, PyObject *result)
{
    for (int i = 0; i < frame->count && i < FBPY_FRAME_SIZE; i++) {
        PyObject *object = frame->held[i].object, *target = frame->held[i].target;
        if (target) result = fbpy_settle(object, target, result);
        Py_XDECREF(target);
        Py_DECREF(object);
    }
    if (frame->count <= FBPY_FRAME_SIZE) return result;
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(frame->overflow); i++) {
        PyObject *entry = PyList_GET_ITEM(frame->overflow, i);
        if (PyTuple_GET_SIZE(entry) == 1) continue;
        result = fbpy_settle(PyTuple_GET_ITEM(entry, 0), PyTuple_GET_ITEM(entry, 1), result);
    }
    Py_DECREF(frame->overflow);
    return result;
}

/* Takes over all of `results`, any of which may have failed. */
PyObject *fbpy_results(PyObject **results, int count)
{
    int complete = 1;
    for (int i = 0; i < count; i++) complete = complete && results[i];
    PyObject *tuple = complete ? PyTuple_New(count) : NULL;
    for (int i = 0; i < count; i++) {
        if (tuple) PyTuple_SET_ITEM(tuple, i, results[i]);
        else Py_XDECREF(results[i]);
    }
    return tuple;
}

int fbpy_was_set(PyObject *result)
{
    if (!result) return -1;
    Py_DECREF(result);
    return 0;
}
