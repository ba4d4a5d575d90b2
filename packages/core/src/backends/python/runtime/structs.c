static void fbpy_describe_field(fbpy_array *array, const fbpy_field *field, const char *where)
{
    int is_text = field->type->kind == FBPY_PADDED;
    fbpy_describe(array, field->type, !is_text && field->size != field->type->size, FBPY_LIST,
                  where);
    array->shape[0] = (Py_ssize_t)(field->size / field->type->size);
    if (is_text) array->itemsize = (Py_ssize_t)field->size;
}

static int fbpy_store_fields(PyObject *object, char *value, fbpy_type *type, const char *where)
{
    const fbpy_field *fields = type->details->fields;
    Py_ssize_t count = 0;
    while (fields[count].name) count++;
    Py_ssize_t length = fbpy_sequence_length(object);
    if (length < 0) return fbpy_wrong_type(object, "a sequence of fields", where);
    if (length != count) {
        return fbpy_error(PyExc_ValueError, "%s must have the %zd fields of %s", where, count,
                          type->name);
    }
    fbpy_frame frame;
    frame.count = 0;
    int ok = 1;
    for (Py_ssize_t i = 0; ok && i < count; i++) {
        fbpy_array field;
        fbpy_describe_field(&field, &fields[i], where);
        PyObject *item = PySequence_GetItem(object, i);
        ok = fbpy_hold(&frame, item, NULL) &&
             fbpy_assign(&frame, item, &field, value + fields[i].offset);
    }
    fbpy_leave(&frame, NULL);
    return ok;
}

static int fbpy_store_struct(PyObject *object, void *value, fbpy_type *type, const char *where)
{
    if (type->kind != FBPY_STRUCT_CLASS) {
        return fbpy_store_fields(object, (char *)value, type, where);
    }
    void *instance = fbpy_unwrap(object, type, where);
    return instance && memmove(value, instance, type->size);
}

/* A copy, in the form that the struct takes in Python. */
static PyObject *fbpy_load_struct(const void *value, fbpy_type *type)
{
    fbpy_array array;
    if (type->kind == FBPY_STRUCT_CLASS) {
        void *copy = PyMem_Malloc(type->size);
        if (!copy) return PyErr_NoMemory();
        return fbpy_wrap(type, memcpy(copy, value, type->size), PyMem_Free, copy, NULL);
    }
    if (type->kind == FBPY_STRUCT_DTYPE && fbpy_uses_numpy(type, 0)) {
        fbpy_describe(&array, type, 0, FBPY_COPY, type->name);
        return fbpy_view(&array, value, NULL, NULL, NULL);
    }
    PyObject *items = PyList_New(0);
    for (const fbpy_field *field = type->details->fields; items && field->name; field++) {
        fbpy_describe_field(&array, field, field->name);
        PyObject *item = fbpy_unpack(&array, 0, (const char *)value + field->offset);
        if (!item || PyList_Append(items, item) < 0) Py_CLEAR(items);
        Py_XDECREF(item);
    }
    return items;
}

/* Stores a struct in any of the forms that it takes in Python. */
int fbpy_store_copy(fbpy_frame *frame, PyObject *object, void *value, fbpy_type *type,
                    const char *where)
{
    fbpy_array target;
    fbpy_describe(&target, type, 0, type->kind == FBPY_STRUCT_DTYPE ? 0 : FBPY_LIST, where);
    return fbpy_assign(frame, object, &target, value);
}
