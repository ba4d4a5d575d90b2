/* NumPy arrays, into the library and out of it. */

/* A NumPy array over `data`, or a new one of zeros. */
static PyObject *fbpy_new_ndarray(fbpy_array *array, const void *data, PyObject *owner)
{
    PyArray_Descr *dtype = (PyArray_Descr *)Py_XNewRef(fbpy_dtype(array->type));
    if (!dtype) return NULL;
    int c_order = array->flags & FBPY_C_ORDER;
    npy_intp *shape = (npy_intp *)array->shape;
    if (!data) {
        PyObject *zeros = PyArray_Zeros(array->rank, shape, dtype, !c_order);
        if (zeros) array->data = PyArray_DATA((PyArrayObject *)zeros);
        return zeros;
    }
    int flags = c_order ? NPY_ARRAY_C_CONTIGUOUS : NPY_ARRAY_F_CONTIGUOUS;
    if (!(array->flags & FBPY_READ_ONLY)) flags |= NPY_ARRAY_WRITEABLE;
    PyObject *view = PyArray_NewFromDescr(fbpy_ndarray, dtype, array->rank, shape, NULL,
                                          (void *)data, flags, NULL);
    if (view && owner && PyArray_SetBaseObject((PyArrayObject *)view, Py_NewRef(owner)) < 0) {
        Py_CLEAR(view);
    }
    return view;
}

static inline int fbpy_needed_flags(int flags)
{
    return NPY_ARRAY_ALIGNED | (flags & FBPY_WRITTEN ? NPY_ARRAY_WRITEABLE : 0) |
           (flags & FBPY_C_ORDER ? NPY_ARRAY_C_CONTIGUOUS : NPY_ARRAY_F_CONTIGUOUS);
}

static inline void fbpy_read_layout(PyObject *object, fbpy_array *array)
{
    PyArrayObject *source = (PyArrayObject *)object;
    const npy_intp *shape = PyArray_DIMS(source);
    int rank = array->rank;
    Py_ssize_t size = array->shape[0] = rank > 0 ? shape[0] : 1;
    for (int i = 1; i < rank; i++) size *= array->shape[i] = shape[i];
    array->size = size;
    array->data = PyArray_DATA(source);
    array->object = object;
}

/* Uses the caller's array as it is, if its type and layout fit. */
static inline int fbpy_borrow_ndarray(PyObject *object, fbpy_array *array)
{
    PyArrayObject *source = (PyArrayObject *)object;
    int needed = fbpy_needed_flags(array->flags);
    if (Py_TYPE(object) != fbpy_ndarray ||
        (PyObject *)PyArray_DESCR(source) != array->type->dtype ||
        PyArray_NDIM(source) != array->rank || (PyArray_FLAGS(source) & needed) != needed ||
        array->flags & (FBPY_COPY | FBPY_LIST)) {
        return 0;
    }
    fbpy_read_layout(object, array);
    return 1;
}

/* Whether several elements are one in memory, as in a broadcast array. */
static int fbpy_overlaps_itself(PyArrayObject *source)
{
    for (int i = 0; i < PyArray_NDIM(source) && PyArray_SIZE(source) > 0; i++) {
        if (PyArray_STRIDE(source, i) == 0 && PyArray_DIM(source, i) > 1) return 1;
    }
    return 0;
}

/* The library sees the data under a mask as any other. That may be meant, but seldom is. */
static int fbpy_check_mask(PyObject *object, const char *where)
{
    PyObject *module = PyDict_GetItemString(PyImport_GetModuleDict(), "numpy.ma");
    if (!module) return 1;
    PyObject *masked = PyObject_CallMethod(module, "is_masked", "O", object);
    /* It cannot tell for records. */
    if (!masked && PyErr_ExceptionMatches(PyExc_TypeError)) PyErr_Clear();
    if (masked == Py_True) {
        PyErr_WarnFormat(PyExc_RuntimeWarning, 1, "%s has masked elements, which the library takes "
                         "for data; pass its .filled() or .data", where);
    }
    Py_XDECREF(masked);
    return !PyErr_Occurred();
}

static int fbpy_convert_ndarray(fbpy_frame *frame, PyObject *object, fbpy_array *array)
{
    /* A subclass has its own ideas of a maximum and of an assignment. */
    if (!PyArray_CheckExact(object) &&
        !(fbpy_check_mask(object, array->where) &&
          fbpy_hold(frame, object = PyArray_View((PyArrayObject *)object, NULL, fbpy_ndarray),
                    NULL))) {
        return 0;
    }
    PyArrayObject *source = (PyArrayObject *)object;
    PyArray_Descr *wanted = (PyArray_Descr *)array->type->dtype;
    if (array->flags & FBPY_TAKES_VALUES && array->flags & FBPY_IN_PLACE &&
        !(PyArray_ISWRITEABLE(source) && PyArray_EquivTypes(PyArray_DESCR(source), wanted))) {
        array->flags = (array->flags & ~FBPY_IN_PLACE) | FBPY_COPY | FBPY_STAND_IN;
    }
    int rank = array->rank, found = PyArray_NDIM(source), flags = array->flags;
    int changes = flags & FBPY_WRITTEN;
    int folds = flags & FBPY_ASSUMED_SIZE && found > 0 && (found == rank - 1 || rank == 1);
    if (found > FBPY_MAX_RANK) {
        return fbpy_error(PyExc_ValueError, "%s has too many dimensions", array->where);
    }
    if (rank >= 0 && found != rank && !folds) return fbpy_wrong_rank(array, found);
    if (!fbpy_check_dtype(source, wanted, array)) return 0;
    if (changes && (!PyArray_ISWRITEABLE(source) || fbpy_overlaps_itself(source))) {
        return fbpy_error(PyExc_ValueError, "%s changes in place, so it must be writable",
                          array->where);
    }
    int needed = fbpy_needed_flags(flags) | NPY_ARRAY_FORCECAST;
    if (flags & FBPY_COPY) needed |= NPY_ARRAY_ENSURECOPY;
    Py_INCREF(wanted);
    PyObject *fitting = PyArray_FromArray(source, wanted, needed);
    int copied = fitting && PyArray_DATA((PyArrayObject *)fitting) != PyArray_DATA(source);
    if (!fbpy_hold(frame, fitting, changes && copied ? object : NULL)) return 0;
    array->rank = found;
    fbpy_read_layout(fitting, array);
    if (folds && found != rank) {
        array->rank = rank;
        array->shape[rank - 1] = rank == 1 ? array->size : 1;
    }
    return 1;
}

/* Gives the caller's array the changes made to its stand-in, if there are any. */
static int fbpy_return_changes(const fbpy_array *array)
{
    PyArrayObject *given = (PyArrayObject *)array->given, *copy = (PyArrayObject *)array->object;
    PyArray_Descr *dtype = PyArray_DESCR(copy);
    Py_INCREF(dtype);
    PyObject *before = PyArray_FromArray(given, dtype, NPY_ARRAY_FARRAY_RO | NPY_ARRAY_FORCECAST);
    if (!before) return 0;
    size_t bytes = (size_t)(array->size * array->itemsize);
    int changed = memcmp(PyArray_DATA((PyArrayObject *)before), array->data, bytes);
    Py_DECREF(before);
    if (!changed) return 1;
    if (PyArray_ISWRITEABLE(given) && dtype->kind == PyArray_DESCR(given)->kind &&
        PyArray_CanCastTypeTo(dtype, PyArray_DESCR(given), NPY_SAFE_CASTING)) {
        return PyArray_CopyInto(given, copy) == 0;
    }
    return fbpy_error(PyExc_TypeError, "%s was changed, so it must be a writable array of %S",
                      array->where, dtype);
}

static int fbpy_is_ndarray(PyObject *object)
{
    if (!fbpy_ndarray && fbpy_is_numpy(object, "ndarray") && !fbpy_import_numpy()) PyErr_Clear();
    return fbpy_ndarray && PyObject_TypeCheck(object, fbpy_ndarray);
}

/* Gives -1 for what is no array and does not offer one. */
static int fbpy_from_ndarray(fbpy_frame *frame, PyObject *object, fbpy_array *array)
{
    fbpy_type *type = array->type;
    int is_nested = PyList_Check(object) || PyTuple_Check(object);
    if (is_nested && type->kind != FBPY_STRUCT_DTYPE) return -1;
    if (!fbpy_dtype(type)) return 0;
    if (PyArray_Check(object)) {
        if (PyArray_TYPE((PyArrayObject *)object) == NPY_OBJECT) return -1;
        return fbpy_convert_ndarray(frame, object, array);
    }
    PyObject *made;
    if (is_nested) {
        made = PyArray_FromAny(object, (PyArray_Descr *)Py_NewRef(type->dtype), 0, 0, 0, NULL);
        if (!made) {
            return fbpy_error(PyExc_ValueError, "%s does not fit the fields of %s", array->where,
                              type->name);
        }
    } else if (PyArray_IsScalar(object, Generic) && type->kind <= FBPY_COMPLEX) {
        return -1;
    } else if (PyObject_CheckBuffer(object)) {
        /* Through a memoryview, NumPy reads bytes as numbers and not as one string. */
        made = PyArray_IsScalar(object, Void) ? Py_NewRef(object) : PyMemoryView_FromObject(object);
        if (made) Py_SETREF(made, PyArray_FROM_O(made));
    } else if (!(array->flags & FBPY_IN_PLACE) && !PyFloat_Check(object) && !PyLong_Check(object) &&
               (made = fbpy_optional_attribute(object, "__array__"))) {
        Py_SETREF(made, PyArray_FROM_O(object));
    } else {
        return PyErr_Occurred() ? 0 : -1;
    }
    if (!fbpy_hold(frame, made, NULL)) return 0;
    return fbpy_convert_ndarray(frame, array->given = made, array);
}
