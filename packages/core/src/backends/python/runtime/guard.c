PyObject *fbpy_run_guarded(PyObject *self, PyObject *const *args, Py_ssize_t nargs, fbpy_body body)
{
    fbpy_frame frame;
    PyObject *result;
    frame.count = 0;
#ifdef FORBIND_GUARD
    FORBIND_GUARD guard;
    if (FORBIND_GUARD_ENTER(guard)) {
        result = body(self, args, nargs, &frame);
        FORBIND_GUARD_LEAVE(guard);
    } else {
        result = fbpy_stopped(FORBIND_GUARD_MESSAGE(guard));
    }
#else
    FBPY_TRY(result, body(self, args, nargs, &frame))
#endif
    return frame.count || fbpy_refused ? fbpy_end_call(&frame, result) : result;
}

#ifdef FORBIND_GUARD
/* No exception can be raised from here, and no jump may cross the interpreter's own frames. */
void fbpy_release_guarded(fbpy_release release, void *token)
{
    FORBIND_GUARD guard;
    if (FORBIND_GUARD_ENTER(guard)) {
        release(token);
        FORBIND_GUARD_LEAVE(guard);
    } else if (!PyErr_Occurred()) {
        PySys_WriteStderr("%.900s\n", FORBIND_GUARD_MESSAGE(guard));
    }
}
#endif

/* `signature` holds the keywords, a NUL, and the function's name. */
PyObject *fbpy_arrange_and_call(FBPY_PARAMETERS, fbpy_function function, const char *signature)
{
    PyObject *few[64], **slots = few;
    const char *name = signature;
    int count = 0;
    for (; *name; name++) count += *name == ' ' || *name == '?';
    if (count > 64 && !(slots = PyMem_New(PyObject *, count))) return PyErr_NoMemory();
    args = fbpy_arrange(name + 1, signature, args, nargs, kwnames, slots);
    PyObject *result = args ? function(self, args, count, NULL) : NULL;
    if (slots != few) PyMem_Free(slots);
    return result;
}
