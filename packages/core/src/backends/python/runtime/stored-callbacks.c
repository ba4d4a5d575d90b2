/* The functions that a library stores, and calls after the call that gave them has returned. */

#ifdef FORBIND_GUARD
/* Each mention of a bound method makes a new object. */
static int fbpy_same_function(PyObject *one, PyObject *other)
{
    if (one == other) return 1;
    if (!Py_IS_TYPE(one, Py_TYPE(other)) || !(PyMethod_Check(one) || PyCFunction_Check(one))) {
        return 0;
    }
    int same = PyObject_RichCompareBool(one, other, Py_EQ);
    if (same < 0) PyErr_Clear();
    return same > 0;
}

/* The shim keeps its first callbacks for good, so these are kept too. */
static uintptr_t fbpy_store_callback(fbpy_site *site, PyObject *function)
{
    for (int i = 0; i < site->capacity; i++) {
        if (!site->stored[i]) site->stored[i] = Py_NewRef(function);
        if (fbpy_same_function(site->stored[i], function)) return (uintptr_t)i + 1;
    }
    return (uintptr_t)function;
}

#define fbpy_stored_function(entry) Py_XNewRef(entry)
#else
static PyObject *fbpy_stored_function(PyObject *reference)
{
    PyObject *function = reference ? PyObject_CallNoArgs(reference) : NULL;
    if (function == Py_None) Py_CLEAR(function);
    return function;
}

/* Nothing says whether C stores a pointer, so references are weak. Keys go round, past those whose
 * functions still live. */
static uintptr_t fbpy_store_callback(fbpy_site *site, PyObject *function)
{
    PyObject *reference = PyWeakref_NewRef(function, NULL);
    if (!reference) PyErr_Clear();
    for (int i = 0; reference && i < site->capacity; i++) {
        if (site->stored[i] != reference) continue;
        Py_DECREF(reference);
        return (uintptr_t)i + 1;
    }
    int at = site->next, tries = 0;
    for (; tries < site->capacity; tries++, at = (at + 1) % site->capacity) {
        PyObject *living = fbpy_stored_function(site->stored[at]);
        if (!living) break;
        Py_DECREF(living);
    }
    site->next = (at + 1) % site->capacity;
    Py_XSETREF(site->stored[at], reference);
    if (tries == site->capacity &&
        PyErr_WarnFormat(PyExc_RuntimeWarning, 1, "%s has had over %d functions that still live; "
                         "if the library stores them, an earlier one is now replaced",
                         site->where, site->capacity) < 0) {
        PyErr_WriteUnraisable(function);
    }
    return (uintptr_t)at + 1;
}
#endif

static PyObject *fbpy_stored_callback(fbpy_site *site, uintptr_t key)
{
    int is_stored = key - 1 < (uintptr_t)site->capacity;
    PyObject *function = is_stored ? fbpy_stored_function(site->stored[key - 1]) : NULL;
    if (function) return function;
    fbpy_error(PyExc_RuntimeError, "the library kept %s and called it later, but the function is "
               "gone or was replaced; keep a reference to it", site->where);
    return NULL;
}
