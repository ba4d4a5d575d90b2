#include <math.h>
#include <stdarg.h>
#include <structmember.h>

int fbpy_error(PyObject *exception, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    PyErr_Clear();
    PyErr_FormatV(exception, format, values);
    va_end(values);
    return 0;
}

static FBPY_COLD int fbpy_wrong_type(PyObject *object, const char *expected, const char *where)
{
    /* Other exceptions come from the object's own methods, and are the user's to see. */
    if (PyErr_Occurred() && !PyErr_ExceptionMatches(PyExc_TypeError)) return 0;
    return fbpy_error(PyExc_TypeError, "%s must be %s, not %s", where, expected,
                      object == Py_None ? "None" : Py_TYPE(object)->tp_name);
}

/* A new reference, or null. Only a missing attribute leaves no exception. */
static PyObject *fbpy_optional_attribute(PyObject *object, const char *name)
{
    PyObject *found = PyObject_GetAttrString(object, name);
    if (!found && PyErr_ExceptionMatches(PyExc_AttributeError)) PyErr_Clear();
    return found;
}

int fbpy_out_of_range(int64_t value, const char *where)
{
    return fbpy_error(PyExc_OverflowError, "%s cannot hold %lld", where, (long long)value);
}

PyObject *fbpy_stopped(const char *message)
{
    /* A callback that failed leaves the library in the same way, with its exception set. */
    if (!PyErr_Occurred()) PyErr_Format(PyExc_RuntimeError, "%s", message);
    return NULL;
}

/* Takes the pending exception, if there is one. */
static PyObject *fbpy_take_error(void)
{
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    if (!type) return NULL;
    PyErr_NormalizeException(&type, &value, &traceback);
    if (traceback) PyException_SetTraceback(value, traceback);
    Py_DECREF(type);
    Py_XDECREF(traceback);
    return value;
}

static void fbpy_restore_error(PyObject *error)
{
    PyErr_Restore(Py_NewRef(Py_TYPE(error)), error, PyException_GetTraceback(error));
}

/* Releases memory where no exception can be raised, though one may be under way. */
static void fbpy_give_back(fbpy_release release, void *token)
{
    PyObject *pending = PyErr_Occurred() ? fbpy_take_error() : NULL;
    release(token);
    if (PyErr_Occurred()) PyErr_WriteUnraisable(NULL);
    if (pending) fbpy_restore_error(pending);
}
