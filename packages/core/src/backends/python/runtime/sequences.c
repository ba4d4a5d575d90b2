/* Arrays as nested sequences. This needs no NumPy. */

PyTypeObject *fbpy_ndarray;

/* The length of what may hold an array's elements, or -1 with no exception. */
static Py_ssize_t fbpy_sequence_length(PyObject *object)
{
    if (PyUnicode_Check(object) || PyBytes_Check(object) || !PySequence_Check(object)) return -1;
    if (fbpy_is_numpy(object, "void")) return -1;
    Py_ssize_t length = PySequence_Size(object);
    if (length < 0) PyErr_Clear();
    return length;
}

static int fbpy_is_sequence(PyObject *object)
{
    return fbpy_sequence_length(object) >= 0;
}

static FBPY_COLD int fbpy_wrong_rank(const fbpy_array *array, int found)
{
    return fbpy_error(PyExc_ValueError, "%s must have %d dimension%s, not %d", array->where,
                      array->rank, array->rank == 1 ? "" : "s", found);
}

/* The distance in bytes between neighbours along one dimension. */
static Py_ssize_t fbpy_stride(const fbpy_array *array, int dimension)
{
    Py_ssize_t stride = array->itemsize;
    for (int i = 0; i < array->rank; i++) {
        if (array->flags & FBPY_C_ORDER ? i > dimension : i < dimension) stride *= array->shape[i];
    }
    return stride;
}

/* Sets `size` from the shape, where a negative extent counts as zero. */
static int fbpy_measure(fbpy_array *array)
{
    if (array->itemsize < 0) array->itemsize = 0;
    double bytes = (double)array->itemsize + 1;
    array->size = 1;
    for (int i = 0; i < array->rank; i++) {
        if (array->shape[i] < 0) array->shape[i] = 0;
        if (array->shape[i] > 0) bytes *= (double)array->shape[i];
        if (bytes > (double)(PY_SSIZE_T_MAX / 2)) {
            return fbpy_error(PyExc_MemoryError, "%s is too large", array->where);
        }
        array->size *= array->shape[i];
    }
    return 1;
}

static int fbpy_allocate_buffer(fbpy_frame *frame, fbpy_array *array)
{
    if (!fbpy_measure(array)) return 0;
    Py_ssize_t bytes = array->size * array->itemsize;
    /* One more element, left null, ends a list of C strings. */
    Py_ssize_t spare = array->type->kind == FBPY_TERMINATED ? array->itemsize : 0;
    if (!(array->data = fbpy_buffer(frame, bytes + spare, &array->object))) return 0;
    memset(array->data, array->type->kind == FBPY_PADDED ? ' ' : 0, (size_t)(bytes + spare));
    return 1;
}

/* Finds the shape of nested sequences from their first items. */
static int fbpy_find_shape(PyObject *object, fbpy_array *array)
{
    int is_struct = array->type->kind > FBPY_CLASS, depth = 0, empty = 0;
    int limit = is_struct && array->rank >= 0 ? array->rank : (int)FBPY_MAX_RANK;
    PyObject *item = Py_NewRef(object);
    Py_ssize_t length;
    while (item && !empty && depth < limit && (length = fbpy_sequence_length(item)) >= 0) {
        empty = (array->shape[depth++] = length) == 0;
        if (!empty) Py_SETREF(item, PySequence_GetItem(item, 0));
    }
    if (!item) return 0;
    Py_DECREF(item);
    while (empty && depth < array->rank) array->shape[depth++] = 0;
    if (depth > 0 && depth == array->rank - 1 && array->flags & FBPY_ASSUMED_SIZE) {
        array->shape[depth++] = 1;
    }
    if (array->rank < 0) array->rank = depth;
    if (depth == array->rank) return 1;
    if (depth > 0) return fbpy_wrong_rank(array, depth);
    return fbpy_wrong_type(object, "an array or a sequence", array->where);
}

static int fbpy_pack_element(fbpy_frame *frame, PyObject *item, fbpy_array *array, char *place)
{
    fbpy_kind kind = array->type->kind;
    fbpy_string string;
    if (kind < FBPY_PADDED || kind > FBPY_COUNTED) {
        /* The library gets an object's address, so the object must outlive the call. */
        if (kind == FBPY_CLASS && !fbpy_hold(frame, Py_NewRef(item), NULL)) return 0;
        return fbpy_store(item, place, array->type, array->where);
    }
    if (kind == FBPY_TERMINATED && item == Py_None) return 1;
    if (!fbpy_to_string(frame, item, &string, kind, array->where)) return 0;
    if (kind == FBPY_PADDED) {
        if (place) return fbpy_put_string(place, array->itemsize, &string, kind, array->where);
        if (string.size > array->itemsize) array->itemsize = string.size;
        return 1;
    }
    if (!fbpy_copy_string(frame, &string, string.size, kind, array->where)) return 0;
    if (kind == FBPY_COUNTED) *(fbpy_string *)place = string;
    else *(char **)place = string.data;
    return 1;
}

/* With a null `place`, it only finds the length of the longest string. */
static int fbpy_pack_items(fbpy_frame *frame, PyObject *object, fbpy_array *array, int depth,
                           char *place)
{
    if (depth == array->rank) return fbpy_pack_element(frame, object, array, place);
    int is_sequence = fbpy_is_sequence(object);
    if (!is_sequence && array->flags & FBPY_ASSUMED_SIZE && depth == array->rank - 1 &&
        array->shape[depth] == 1) {
        return fbpy_pack_element(frame, object, array, place);
    }
    PyObject *items = is_sequence ? PySequence_Tuple(object) : PyTuple_New(0);
    if (!items) return 0;
    int ok = (is_sequence && PyTuple_GET_SIZE(items) == array->shape[depth]) ||
             fbpy_error(PyExc_ValueError, "%s has rows of different lengths", array->where);
    Py_ssize_t stride = fbpy_stride(array, depth);
    for (Py_ssize_t i = 0; ok && i < array->shape[depth]; i++) {
        char *next = place ? place + i * stride : NULL;
        ok = fbpy_pack_items(frame, PyTuple_GET_ITEM(items, i), array, depth + 1, next);
    }
    Py_DECREF(items);
    return ok;
}

static int fbpy_pack(fbpy_frame *frame, PyObject *object, fbpy_array *array)
{
    if (!fbpy_find_shape(object, array)) return 0;
    if (array->type->kind == FBPY_PADDED) {
        array->itemsize = 0;
        if (!fbpy_pack_items(frame, object, array, 0, NULL)) return 0;
    }
    int allocated = array->flags & FBPY_RETURNED ? fbpy_allocate(frame, array)
                                                 : fbpy_allocate_buffer(frame, array);
    return allocated && fbpy_pack_items(frame, object, array, 0, (char *)array->data);
}

/* Objects among the elements keep `array->object` alive. */
static PyObject *fbpy_unpack(const fbpy_array *array, int depth, const char *place)
{
    fbpy_type *type = array->type;
    if (depth == array->rank) {
        if (type->kind == FBPY_PADDED) return fbpy_from_string(place, array->itemsize, FBPY_PADDED);
        if (type->kind != FBPY_CLASS) return fbpy_load(place, type);
        void *instance = *(void *const *)place;
        return fbpy_wrap(type, instance, array->release, instance, array->object);
    }
    PyObject *items = PyList_New(array->shape[depth]);
    Py_ssize_t stride = fbpy_stride(array, depth);
    for (Py_ssize_t i = 0; items && i < array->shape[depth]; i++) {
        PyObject *item = fbpy_unpack(array, depth + 1, place + i * stride);
        if (item) PyList_SET_ITEM(items, i, item);
        else Py_CLEAR(items);
    }
    if (items && array->flags & FBPY_TUPLE) Py_SETREF(items, PyList_AsTuple(items));
    return items;
}

static int fbpy_write_item(const fbpy_array *array, PyObject *items, Py_ssize_t index, int depth,
                           const char *place);

static int fbpy_write_items(const fbpy_array *array, PyObject *items, int depth, const char *place)
{
    for (Py_ssize_t i = 0; i < array->shape[depth]; i++) {
        const char *next = place + i * fbpy_stride(array, depth);
        if (!fbpy_write_item(array, items, i, depth + 1, next)) return 0;
    }
    return 1;
}

static int fbpy_write_item(const fbpy_array *array, PyObject *items, Py_ssize_t index, int depth,
                           const char *place)
{
    fbpy_type *type = array->type;
    PyObject *item = PySequence_GetItem(items, index), *value = NULL;
    int ok = item != NULL;
    if (ok && depth < array->rank) {
        ok = fbpy_write_items(array, item, depth, place);
    } else if (ok && type->type && PyObject_TypeCheck(item, type->type)) {
        void *instance = fbpy_unwrap(item, type, array->where);
        ok = instance && memcpy(instance, place, type->size);
    } else if (ok) {
        value = fbpy_unpack(array, depth, place);
        if (value && PyBytes_Check(item)) {
            Py_SETREF(value, PyUnicode_AsEncodedString(value, "utf-8", "surrogateescape"));
        }
        ok = value && PySequence_SetItem(items, index, value) == 0;
        if (ok && type->kind == FBPY_PADDED && !PyList_Check(items)) {
            /* NumPy cuts strings to the width of its elements without a word. */
            Py_SETREF(item, PySequence_GetItem(items, index));
            ok = item && (PyObject_Length(item) == PyObject_Length(value) ||
                          fbpy_error(PyExc_ValueError, "%s is too narrow for %R", array->where,
                                     value));
        }
    }
    Py_XDECREF(item);
    Py_XDECREF(value);
    return ok;
}
