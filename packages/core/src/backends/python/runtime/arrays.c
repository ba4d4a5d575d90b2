/* Starts an array with no elements. The caller then sets its shape. */
void fbpy_describe(fbpy_array *array, fbpy_type *type, int rank, int flags, const char *where)
{
    array->data = array->object = array->given = NULL;
    array->release = NULL;
    array->size = array->shape[0] = 0;
    array->itemsize = (Py_ssize_t)type->size;
    array->rank = rank;
    array->flags = flags;
    array->type = type;
    array->where = where;
}

static FBPY_COLD int fbpy_convert_array(fbpy_frame *frame, PyObject *object, fbpy_array *array)
{
    fbpy_kind kind = array->type->kind;
    array->release = NULL;
    if (array->flags & FBPY_TAKES_VALUES && !fbpy_is_numpy(object, "ndarray") &&
        (fbpy_is_numpy(object, "") || !PyObject_CheckBuffer(object))) {
        array->flags &= ~FBPY_IN_PLACE;
    }
    if (fbpy_uses_numpy(array->type, array->flags)) {
        int done = fbpy_from_ndarray(frame, object, array);
        if (done >= 0) return done;
    }
    if (array->flags & FBPY_IN_PLACE && kind != FBPY_CLASS) {
        const char *expected = kind <= FBPY_COMPLEX ? "a NumPy array" : "a list or a NumPy array";
        if (kind <= FBPY_COMPLEX || !(PyList_Check(object) || fbpy_is_numpy(object, "ndarray"))) {
            return fbpy_error(PyExc_TypeError, "%s changes in place, so it must be %s, not %s",
                              array->where, expected, Py_TYPE(object)->tp_name);
        }
    }
    if (PyIter_Check(object) && !fbpy_hold(frame, object = PySequence_List(object), NULL)) return 0;
    array->given = array->flags & FBPY_IN_PLACE ? object : NULL;
    return fbpy_pack(frame, object, array);
}

static inline int fbpy_read_array(fbpy_frame *frame, PyObject *object, fbpy_array *array,
                                  fbpy_type *type, int rank, int flags, const char *where)
{
    array->itemsize = (Py_ssize_t)type->size;
    array->rank = rank;
    array->flags = flags;
    array->type = type;
    array->given = object;
    array->where = where;
    return fbpy_borrow_ndarray(object, array) || fbpy_convert_array(frame, object, array);
}

int fbpy_to_array(fbpy_frame *frame, PyObject *object, fbpy_array *array, fbpy_type *type, int rank,
                  int flags, const char *where)
{
    return fbpy_read_array(frame, object, array, type, rank, flags, where);
}

/* Rank 1 is the commonest, so it gets code of its own. */
int fbpy_to_vector(fbpy_frame *frame, PyObject *object, fbpy_array *array, fbpy_type *type,
                   int flags, const char *where)
{
    return fbpy_read_array(frame, object, array, type, 1, flags, where);
}

/* Gives an array of known shape its memory, filled with zeros or blanks. */
int fbpy_allocate(fbpy_frame *frame, fbpy_array *array)
{
    if (!fbpy_uses_numpy(array->type, array->flags)) return fbpy_allocate_buffer(frame, array);
    if (!fbpy_measure(array)) return 0;
    array->object = fbpy_new_ndarray(array, NULL, NULL);
    return fbpy_hold(frame, array->object, NULL);
}

/* Brings each string of an array to `length` bytes. */
int fbpy_pad_array(fbpy_frame *frame, fbpy_array *array, int64_t length)
{
    fbpy_string string = {(char *)array->data, array->itemsize};
    if (!array->data || length == array->itemsize) return 1;
    array->itemsize = (Py_ssize_t)length;
    if (!fbpy_allocate_buffer(frame, array)) return 0;
    for (Py_ssize_t i = 0; i < array->size; i++, string.data += string.size) {
        char *place = (char *)array->data + i * array->itemsize;
        if (!fbpy_put_string(place, array->itemsize, &string, FBPY_PADDED, array->where)) return 0;
    }
    return 1;
}

/* Repeats a scalar input to the shape of `other`. */
int fbpy_broadcast(fbpy_frame *frame, fbpy_array *array, const fbpy_array *other)
{
    const void *element = array->data;
    if (!element || !other->data || array->rank > 0 || other->rank <= 0) return 1;
    array->rank = other->rank;
    memcpy(array->shape, other->shape, (size_t)other->rank * sizeof *array->shape);
    if (!fbpy_allocate_buffer(frame, array)) return 0;
    for (Py_ssize_t i = 0; i < array->size; i++) {
        memcpy((char *)array->data + i * array->itemsize, element, (size_t)array->itemsize);
    }
    return 1;
}

int fbpy_wrong_extent(const fbpy_array *array, int dimension, int64_t expected, int at_least)
{
    if (at_least && array->shape[dimension] >= expected) return 1;
    if (!array->data || (expected < 0 && array->shape[dimension] == 0)) return 1;
    return fbpy_error(PyExc_ValueError, "%s must have %s%lld elements along axis %d, not %zd",
                      array->where, at_least ? "at least " : "",
                      (long long)(expected < 0 ? 0 : expected), dimension, array->shape[dimension]);
}

int fbpy_same_shape(const fbpy_array *array, const fbpy_array *other)
{
    if (!array->data || !other->data) return 1;
    if (array->rank != other->rank) {
        return fbpy_error(PyExc_ValueError, "%s must have the shape of %s", array->where,
                          other->where);
    }
    for (int i = 0; i < array->rank; i++) {
        if (!fbpy_has_extent(array, i, other->shape[i])) return 0;
    }
    return 1;
}

/* Copies `object` into the library's array at `data`, whose shape `target` describes. A scalar
 * fills it. With FBPY_ASSUMED_SIZE, a shorter sequence changes only its start. */
int fbpy_assign(fbpy_frame *frame, PyObject *object, fbpy_array *target, void *data)
{
    fbpy_array source;
    int flags = target->flags & (FBPY_C_ORDER | FBPY_LIST);
    int rank = target->type->kind > FBPY_STRUCT_CLASS ? target->rank : (int)FBPY_ANY_RANK;
    if (!data) return fbpy_error(PyExc_ValueError, "%s is not allocated", target->where);
    target->data = data;
    if (!fbpy_measure(target) ||
        !fbpy_to_array(frame, object, &source, target->type, rank, flags, target->where) ||
        !fbpy_broadcast(frame, &source, target) ||
        (target->type->kind == FBPY_PADDED && !fbpy_pad_array(frame, &source, target->itemsize))) {
        return 0;
    }
    if (source.rank != target->rank) return fbpy_wrong_rank(target, source.rank);
    int is_start = target->flags & FBPY_ASSUMED_SIZE && source.rank == 1 &&
        source.size < target->size;
    if (!is_start && !fbpy_same_shape(&source, target)) return 0;
    memmove(data, source.data, (size_t)(source.size * source.itemsize));
    return 1;
}

/* Gives what the library changed in a temporary back to the caller's sequence. */
int fbpy_write_back(const fbpy_array *array)
{
    if (array->flags & FBPY_STAND_IN) return fbpy_return_changes(array);
    if (!array->data || !array->given || array->rank == 0) return 1;
    if (!PyBytes_Check(array->object)) return 1;
    return fbpy_write_items(array, array->given, 0, (const char *)array->data);
}

/* An array that the binding allocated or converted, as a result. */
PyObject *fbpy_from_array(const fbpy_array *array)
{
    if (!array->data) Py_RETURN_NONE;
    if (!fbpy_uses_numpy(array->type, array->flags) ||
        (array->rank == 0 && array->flags & FBPY_UNBOXED)) {
        return fbpy_unpack(array, 0, (const char *)array->data);
    }
    return Py_NewRef(array->given ? array->given : array->object);
}

static void fbpy_release_capsule(PyObject *capsule)
{
    fbpy_release release = (fbpy_release)(uintptr_t)PyCapsule_GetContext(capsule);
    fbpy_give_back(release, PyCapsule_GetPointer(capsule, "memory"));
}

/* An object that releases `token` when it goes. */
static PyObject *fbpy_new_capsule(fbpy_release release, void *token)
{
    PyObject *capsule = PyCapsule_New(token, "memory", fbpy_release_capsule);
    if (capsule) PyCapsule_SetContext(capsule, (void *)(uintptr_t)release);
    return capsule;
}

/* The library's array at `data`, as a result. With `release`, it owns `token`. */
PyObject *fbpy_view(fbpy_array *array, const void *data, fbpy_release release, void *token,
                    PyObject *owner)
{
    PyObject *capsule = NULL, *result = NULL;
    if (release && token && !(capsule = fbpy_new_capsule(release, token))) {
        fbpy_give_back(release, token);
        return NULL;
    }
    /* Objects outlive the list of their addresses. */
    if (capsule && array->type->kind != FBPY_CLASS) owner = capsule;
    array->object = owner;
    if (!data) {
        result = Py_NewRef(Py_None);
    } else if (!fbpy_measure(array)) {
        result = NULL;
    } else if (!fbpy_uses_numpy(array->type, array->flags) ||
               (array->rank == 0 && array->flags & FBPY_UNBOXED)) {
        result = fbpy_unpack(array, 0, (const char *)data);
    } else if (!(array->flags & FBPY_COPY)) {
        result = fbpy_new_ndarray(array, data, owner);
    } else if ((result = fbpy_new_ndarray(array, NULL, NULL))) {
        memcpy(array->data, data, (size_t)(array->size * array->itemsize));
    }
    Py_XDECREF(capsule);
    return result;
}
