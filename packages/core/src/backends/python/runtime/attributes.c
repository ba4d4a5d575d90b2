/* As in Fortran, a number fills the array. Where there is only a copy, that is written back. */
static PyObject *fbpy_fill_attribute(PyObject *self, PyObject *number,
                                     const fbpy_attribute *attribute)
{
    fbpy_type *type = attribute->filled_with;
    long double element[2];
    Py_buffer buffer;
    if (!fbpy_store(number, element, type, attribute->where)) return NULL;
    PyObject *view = attribute->read(self, NULL), *result = NULL;
    if (view == Py_None) {
        fbpy_error(PyExc_ValueError, "%s is not allocated", attribute->where);
    } else if (view && PyObject_GetBuffer(view, &buffer, PyBUF_F_CONTIGUOUS) == 0) {
        for (Py_ssize_t at = 0; at < buffer.len; at += (Py_ssize_t)type->size) {
            memcpy((char *)buffer.buf + at, element, type->size);
        }
        if (buffer.readonly) result = fbpy_run_guarded(self, &view, 1, attribute->write);
        else result = Py_NewRef(Py_None);
        PyBuffer_Release(&buffer);
    }
    Py_XDECREF(view);
    return result;
}

int fbpy_set(PyObject *self, PyObject *value, void *closure)
{
    const fbpy_attribute *attribute = (const fbpy_attribute *)closure;
    if (!value) {
        fbpy_error(PyExc_AttributeError, "%s cannot be deleted", attribute->where);
        return -1;
    }
    if (attribute->filled_with && PyNumber_Check(value) && !fbpy_is_sequence(value)) {
        return fbpy_was_set(fbpy_fill_attribute(self, value, attribute));
    }
    if (fbpy_was_set(fbpy_replace(self, value, attribute)) < 0) return -1;
    if (!(attribute->flags & FBPY_COPIES_OBJECTS) || !fbpy_keeps_targets) return 0;
    /* Variables of different modules may have one name. */
    char name[32];
    PyOS_snprintf(name, sizeof name, "%p", closure);
    return fbpy_share_targets(fbpy_is_instance(self) ? self : NULL, name, value) ? 0 : -1;
}
