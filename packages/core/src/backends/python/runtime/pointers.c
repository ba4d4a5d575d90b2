/* What Python assigns to a pointer is kept by the object whose memory holds that pointer, or for
 * good where that is the library's. An entry is the object, its address and size, and whatever
 * else the assignment made. */

/* Whether any pointer was ever assigned. */
static int fbpy_keeps_targets;

static PyObject **fbpy_entries(PyObject *self)
{
    static PyObject *for_library;
    fbpy_object *home = self ? (fbpy_object *)((fbpy_object *)self)->home : NULL;
    return home ? &home->kept : &for_library;
}

/* Several Python objects may stand for one part, so the key is its address. */
static PyObject *fbpy_entry_key(PyObject *self, const char *name)
{
    return Py_BuildValue("(Ns)", PyLong_FromVoidPtr(self ? fbpy_address_of(self) : NULL), name);
}

/* Takes over `entry`. */
static int fbpy_put_entry(PyObject **entries, PyObject *self, const char *name, PyObject *entry)
{
    PyObject *key = entry ? fbpy_entry_key(self, name) : NULL;
    if (key && !*entries) *entries = PyDict_New();
    int ok = key && *entries && PyDict_SetItem(*entries, key, entry) == 0;
    Py_XDECREF(key);
    Py_XDECREF(entry);
    return ok;
}

/* A borrowed reference, or null. */
static PyObject *fbpy_find_entry(PyObject *entries, PyObject *self, const char *name)
{
    PyObject *key = entries ? fbpy_entry_key(self, name) : NULL;
    PyObject *entry = key ? PyDict_GetItem(entries, key) : NULL;
    Py_XDECREF(key);
    return entry;
}

PyObject *fbpy_kept(PyObject *self, const char *name)
{
    return fbpy_find_entry(*fbpy_entries(self), self, name);
}

/* Keeps what a pointer is set to, with all that the call holds: `size` elements at `data`. The
 * old target lasts until the call ends, since the library still points at it. */
int fbpy_keep(fbpy_frame *frame, PyObject *self, const char *name, PyObject *object,
              const void *data, Py_ssize_t size)
{
    PyObject *held = PyList_New(0);
    fbpy_keeps_targets = 1;
    for (int i = 0; held && i < frame->count; i++) {
        PyObject *item = i < FBPY_FRAME_SIZE ? frame->held[i].object : frame->overflow;
        if (PyList_Append(held, item) < 0) Py_CLEAR(held);
    }
    if (!held) return 0;
    PyObject *entry = Py_BuildValue("(ONnN)", object ? object : Py_None,
                                    PyLong_FromVoidPtr((void *)data), size, held);
    PyObject *old = entry ? fbpy_kept(self, name) : NULL;
    if (old && !fbpy_hold(frame, Py_NewRef(old), NULL)) Py_CLEAR(entry);
    return fbpy_put_entry(fbpy_entries(self), self, name, entry);
}

/* Takes over the `view` of a pointer's target. Where that is what Python assigned, it gives that
 * very object, which so outlives the next assignment. */
PyObject *fbpy_target(PyObject *self, const char *name, PyObject *view)
{
    PyObject *entry = fbpy_is_instance(view) ? fbpy_kept(self, name) : NULL;
    PyObject *assigned = entry ? PyTuple_GET_ITEM(entry, 0) : NULL;
    if (!fbpy_is_instance(assigned)) return view;
    fbpy_type *type = ((fbpy_object *)view)->actual;
    void *instance = fbpy_unwrap(assigned, type, name);
    if (!instance) PyErr_Clear();
    else if (fbpy_object_at(instance, type) == fbpy_address_of(view))
        Py_SETREF(view, Py_NewRef(assigned));
    return view;
}

static int fbpy_file_by_address(PyObject *dictionary, PyObject *value)
{
    PyObject *key = PyLong_FromVoidPtr(value);
    int ok = key && PyDict_SetItem(dictionary, key, value) == 0;
    Py_XDECREF(key);
    return ok;
}

/* Adds the dictionary of entries of each object in `value` to `found`, under its own address. */
static int fbpy_collect_entries(PyObject *found, PyObject *value, int depth)
{
    int ok = 1, is_nested = depth < FBPY_MAX_RANK && (PyList_Check(value) || PyTuple_Check(value));
    for (Py_ssize_t i = 0; is_nested && ok && i < PySequence_Fast_GET_SIZE(value); i++) {
        ok = fbpy_collect_entries(found, PySequence_Fast_GET_ITEM(value, i), depth + 1);
    }
    PyObject *entries = fbpy_is_instance(value) ? *fbpy_entries(value) : NULL;
    return entries ? fbpy_file_by_address(found, entries) : ok;
}

/* The pointers in a copy lead where those of `original` do, so `self` keeps those targets too, in
 * one dictionary. Which part of the original's owner each is for is not known, so it takes all. */
static int fbpy_share_targets(PyObject *self, const char *name, PyObject *original)
{
    PyObject *found = PyDict_New(), *targets = PyDict_New(), *entries, *entry;
    int ok = found && targets && fbpy_collect_entries(found, original, 0);
    for (Py_ssize_t i = 0; ok && PyDict_Next(found, &i, NULL, &entries);) {
        for (Py_ssize_t j = 0; ok && PyDict_Next(entries, &j, NULL, &entry);) {
            if (PyTuple_Check(entry)) ok = fbpy_file_by_address(targets, entry);
            else if (PyDict_Check(entry)) ok = PyDict_Update(targets, entry) == 0;
        }
    }
    if (ok && (PyDict_GET_SIZE(targets) || fbpy_kept(self, name))) {
        ok = fbpy_put_entry(fbpy_entries(self), self, name, Py_NewRef(targets));
    }
    Py_XDECREF(found);
    Py_XDECREF(targets);
    return ok;
}

/* Takes over `copy`. */
PyObject *fbpy_copied(PyObject *copy, PyObject *original)
{
    if (fbpy_is_instance(copy) && *fbpy_entries(original) &&
        !fbpy_share_targets(copy, "", original)) {
        Py_CLEAR(copy);
    }
    return copy;
}

/* An array inside an object keeps its address and shape, so a view that still lives serves. */
static PyObject *fbpy_embedded_view(PyObject *self, const char *name, fbpy_array *array,
                                    const void *data, PyObject *owner)
{
    PyObject **views = &((fbpy_object *)self)->kept, *known = fbpy_find_entry(*views, self, name);
    PyObject *view = known ? PyObject_CallNoArgs(known) : Py_NewRef(Py_None);
    if (view != Py_None) return view;
    Py_SETREF(view, fbpy_view(array, data, NULL, NULL, owner));
    if (view && !fbpy_put_entry(views, self, name, PyWeakref_NewRef(view, NULL))) Py_CLEAR(view);
    return view;
}

/* An array member of a C struct or class, or with no `self` a global pointer. While a NumPy array
 * over it lives, that one is given. */
PyObject *fbpy_member_view(PyObject *self, const char *name, fbpy_array *array, const void *data,
                           fbpy_member member, PyObject *owner)
{
    if (member == FBPY_EMBEDDED && fbpy_uses_numpy(array->type, array->flags)) {
        return fbpy_embedded_view(self, name, array, data, owner);
    }
    PyObject *entry = member != FBPY_EMBEDDED && data ? fbpy_kept(self, name) : NULL;
    if (entry && PyLong_AsVoidPtr(PyTuple_GET_ITEM(entry, 1)) == data) {
        if (fbpy_is_ndarray(PyTuple_GET_ITEM(entry, 0))) {
            return Py_NewRef(PyTuple_GET_ITEM(entry, 0));
        }
        Py_ssize_t size = PyLong_AsSsize_t(PyTuple_GET_ITEM(entry, 2));
        if (!fbpy_measure(array)) return NULL;
        if (member == FBPY_UNSIZED || array->size > size) {
            array->rank = 1;
            array->shape[0] = size;
        }
    }
    return fbpy_view(array, data, NULL, NULL, owner);
}
