/* Everything that touches NumPy. It is imported when the first array is met. */

typedef char fbpy_head_matches_numpy[
    offsetof(fbpy_ndarray_head, flags) == offsetof(PyArrayObject_fields, flags) &&
    offsetof(fbpy_ndarray_head, dtype) == offsetof(PyArrayObject_fields, descr) &&
    FBPY_ALIGNED_AND_CONTIGUOUS == (NPY_ARRAY_ALIGNED | NPY_ARRAY_F_CONTIGUOUS) ? 1 : -1];

static int fbpy_import_numpy(void)
{
    if (fbpy_ndarray) return 1;
    if (_import_array() < 0) return 0;
    fbpy_ndarray = &PyArray_Type;
    return 1;
}

static PyObject *fbpy_dtype(fbpy_type *type);

static PyObject *fbpy_field_format(const fbpy_field *field)
{
    fbpy_kind kind = field->type->kind;
    if (kind == FBPY_CHAR || kind == FBPY_PADDED) return PyUnicode_FromFormat("S%zu", field->size);
    PyObject *dtype = fbpy_dtype(field->type);
    if (!dtype || field->size == field->type->size) return Py_XNewRef(dtype);
    return Py_BuildValue("(O(n))", dtype, (Py_ssize_t)(field->size / field->type->size));
}

static PyObject *fbpy_struct_dtype(const fbpy_type *type)
{
    const fbpy_field *fields = type->details->fields;
    Py_ssize_t count = 0;
    while (fields[count].name) count++;
    PyObject *names = PyList_New(count), *formats = PyList_New(count), *offsets = PyList_New(count);
    int ok = names && formats && offsets;
    for (Py_ssize_t i = 0; ok && i < count; i++) {
        PyList_SET_ITEM(names, i, PyUnicode_FromString(fields[i].name));
        PyList_SET_ITEM(offsets, i, PyLong_FromSize_t(fields[i].offset));
        PyList_SET_ITEM(formats, i, fbpy_field_format(&fields[i]));
        ok = !PyErr_Occurred();
    }
    PyObject *layout = !ok ? NULL : Py_BuildValue("{sOsOsOsn}", "names", names, "formats", formats,
                                                  "offsets", offsets, "itemsize",
                                                  (Py_ssize_t)type->size);
    PyArray_Descr *dtype = NULL;
    if (layout) PyArray_DescrAlignConverter(layout, &dtype);
    Py_XDECREF(layout);
    Py_XDECREF(names);
    Py_XDECREF(formats);
    Py_XDECREF(offsets);
    return (PyObject *)dtype;
}

static int fbpy_type_number(const fbpy_type *type)
{
    size_t size = type->size;
    switch (type->kind) {
    case FBPY_BOOL:
        return NPY_BOOL;
    case FBPY_SIGNED:
        return size == 1 ? NPY_INT8 : size == 2 ? NPY_INT16 : size == 4 ? NPY_INT32 : NPY_INT64;
    case FBPY_UNSIGNED:
        return size == 1 ? NPY_UINT8 : size == 2 ? NPY_UINT16 : size == 4 ? NPY_UINT32 : NPY_UINT64;
    case FBPY_REAL:
        return size == 4 ? NPY_FLOAT : size == 8 ? NPY_DOUBLE : NPY_LONGDOUBLE;
    case FBPY_COMPLEX:
        return size == 8 ? NPY_CFLOAT : size == 16 ? NPY_CDOUBLE : NPY_CLONGDOUBLE;
    default:
        return NPY_UINTP;
    }
}

/* A borrowed reference. */
static PyObject *fbpy_dtype(fbpy_type *type)
{
    if (type->dtype || !fbpy_import_numpy()) return type->dtype;
    if (type->kind > FBPY_CLASS) return type->dtype = fbpy_struct_dtype(type);
    return type->dtype = (PyObject *)PyArray_DescrFromType(fbpy_type_number(type));
}

/* Whether arrays of a type cross as NumPy arrays. */
static int fbpy_uses_numpy(const fbpy_type *type, int flags)
{
    if (flags & FBPY_LIST) return 0;
    return type->kind <= FBPY_COMPLEX || type->kind == FBPY_STRUCT_CLASS ||
           type->kind == FBPY_STRUCT_DTYPE;
}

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

enum { FBPY_WRITTEN = FBPY_IN_PLACE | FBPY_RETURNED };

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

/* Integers may narrow, provided that the least and the greatest fit. */
static int fbpy_check_extremes(PyArrayObject *source, fbpy_array *array)
{
    uint64_t ignored;
    int ok = 1;
    for (int i = 0; ok && i < 2 && PyArray_SIZE(source) > 0; i++) {
        PyObject *extreme = PyObject_CallMethod((PyObject *)source, i ? "max" : "min", NULL);
        ok = extreme && fbpy_to_integer(extreme, &ignored, array->type, array->where);
        Py_XDECREF(extreme);
    }
    return ok;
}

static int fbpy_is_integer(const fbpy_type *type)
{
    return type->kind == FBPY_SIGNED || type->kind == FBPY_UNSIGNED;
}

/* NumPy converts records by position, so it would swap fields that come in another order. */
static int fbpy_check_field_order(PyArray_Descr *found, fbpy_array *array)
{
    if (array->type->kind <= FBPY_CLASS) return 1;
    PyObject *names = PyObject_GetAttrString((PyObject *)found, "names");
    const fbpy_field *fields = array->type->details->fields;
    Py_ssize_t count = names && PyTuple_Check(names) ? PyTuple_GET_SIZE(names) : 0;
    int ok = names != NULL;
    for (Py_ssize_t given = 0; ok && given < count; given++) {
        PyObject *name = PyTuple_GET_ITEM(names, given);
        for (Py_ssize_t i = 0; ok && fields[i].name; i++) {
            ok = i == given || PyUnicode_CompareWithASCIIString(name, fields[i].name) != 0 ||
                 fbpy_error(PyExc_TypeError, "%s must have %R as field %zd, not %zd", array->where,
                            name, i, given);
        }
    }
    Py_XDECREF(names);
    return ok;
}

static int fbpy_check_dtype(PyArrayObject *source, PyArray_Descr *wanted, fbpy_array *array)
{
    PyArray_Descr *found = PyArray_DESCR(source);
    if (PyArray_CanCastTypeTo(found, wanted, NPY_EQUIV_CASTING)) return 1;
    if (array->flags & FBPY_WRITTEN) {
        return fbpy_error(array->flags & FBPY_RETURNED ? PyExc_ValueError : PyExc_TypeError,
                          "%s changes in place, so it must hold %S, not %S", array->where, wanted,
                          found);
    }
    if (PyArray_CanCastTypeTo(found, wanted, NPY_SAFE_CASTING)) {
        return fbpy_check_field_order(found, array);
    }
    if (PyArray_ISINTEGER(source) && fbpy_is_integer(array->type)) {
        return fbpy_check_extremes(source, array);
    }
    return fbpy_error(PyExc_TypeError, "%s must hold %S, and %S does not convert to it safely",
                      array->where, wanted, found);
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

/* How far a NumPy array or scalar is from a type, or -1. `rank` gets its number of dimensions. */
static int fbpy_ndarray_cost(PyObject *object, fbpy_type *type, int in_place, int *rank)
{
    PyArray_Descr *wanted = (PyArray_Descr *)fbpy_dtype(type);
    PyArray_Descr *found = NULL;
    if (wanted && PyArray_Check(object)) {
        found = (PyArray_Descr *)Py_NewRef(PyArray_DESCR((PyArrayObject *)object));
        *rank = PyArray_NDIM((PyArrayObject *)object);
    } else if (wanted && PyArray_IsScalar(object, Generic)) {
        found = PyArray_DescrFromScalar(object);
    }
    int cost = -1;
    if (!found) {
        PyErr_Clear();
    } else if (found == wanted || PyArray_CanCastTypeTo(found, wanted, NPY_EQUIV_CASTING)) {
        cost = 0;
    } else if (!in_place && PyArray_CanCastTypeTo(found, wanted, NPY_SAFE_CASTING)) {
        cost = 8 + (found->kind == wanted->kind ? 0 : 16 * (int)type->kind) + (int)type->size / 2;
    } else if (!in_place && PyTypeNum_ISINTEGER(found->type_num) && fbpy_is_integer(type)) {
        cost = 24 - (int)type->size / 2;
    }
    Py_XDECREF(found);
    return cost;
}
