/* NumPy's types, and which convert to the library's. NumPy is imported for the first array. */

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

enum { FBPY_WRITTEN = FBPY_IN_PLACE | FBPY_RETURNED };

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
