/* Each site lists the calls that are running with it, newest first. The interpreter's lock guards
 * the list. A callback that fails leaves its exception set on the caller's thread. */

int fbpy_to_callable(PyObject *object, const char *where)
{
    return PyCallable_Check(object) || fbpy_wrong_type(object, "callable", where);
}

/* `locked` says that the caller keeps the interpreter's lock while the library runs. */
void fbpy_push_callback(fbpy_callback *callback, fbpy_site *site, PyObject *function, int locked)
{
    uintptr_t key = function ? fbpy_store_callback(site, function) : 0;
    fbpy_callback running = {site, function, NULL, key, site->running, PyThread_get_thread_ident(),
                             locked};
    *callback = running;
    site->running = callback;
    site->locked_calls = site->locked_calls + locked;
}

static FBPY_COLD void fbpy_report_refusal(const fbpy_site *site)
{
    fbpy_error(PyExc_RuntimeError, "%s was called from one of the library's own threads, which "
               "needs a function that releases the GIL", site->where);
}

void fbpy_pop_callback(fbpy_callback *callback)
{
    fbpy_site *site = callback->site;
    fbpy_callback **link = &site->running;
    while (*link != callback) link = &(*link)->next;
    *link = callback->next;
    site->locked_calls = site->locked_calls - callback->locked;
    if (callback->error) fbpy_restore_error(callback->error);
    if (site->refused) fbpy_report_refusal(site);
    site->refused = 0;
}

/* Lists the calls that have released the lock. Their threads may run callbacks of earlier calls. */
static fbpy_site fbpy_unlocked_calls;

void fbpy_unlock(fbpy_unlocked *call)
{
    fbpy_push_callback(&call->errors, &fbpy_unlocked_calls, NULL, 0);
    call->state = PyEval_SaveThread();
}

void fbpy_relock(fbpy_unlocked *call)
{
    PyEval_RestoreThread(call->state);
    fbpy_pop_callback(&call->errors);
}

/* The call on this thread, or else the newest. */
static fbpy_callback *fbpy_find_callback(fbpy_site *site, uintptr_t key, unsigned long thread)
{
    fbpy_callback *newest = NULL;
    for (fbpy_callback *next = site->running; next; next = next->next) {
        if (next->key != key) continue;
        if (next->thread == thread) return next;
        if (!newest) newest = next;
    }
    return newest;
}

fbpy_site *volatile fbpy_refused;

PyObject *fbpy_end_call(fbpy_frame *frame, PyObject *result)
{
    if (fbpy_refused) {
        Py_CLEAR(result);
        fbpy_report_refusal(fbpy_refused);
        fbpy_refused = NULL;
    }
    return fbpy_leave(frame, result);
}

/* Whether a thread of the library's own must not wait for the lock, since the caller may hold that
 * and be waiting for the thread. */
static int fbpy_refuses_thread(fbpy_site *site)
{
    if (site->locked_calls) return site->refused = 1;
#ifdef FORBIND_GUARD
    /* Fortran's threads work for a call, though it is not one that was given the callback. */
    if (!fbpy_unlocked_calls.running) return (fbpy_refused = site) != NULL;
#endif
    return 0;
}

/* Hands the exception of one of the library's threads to the call that it works for. */
static void fbpy_pass_error(fbpy_callback *callback)
{
    if (callback) Py_XSETREF(callback->error, fbpy_take_error());
    else PyErr_WriteUnraisable(NULL);
}

/* A jump out of a parallel region would leave its other threads at work on a dead stack. */
#if defined(FORBIND_GUARD) && defined(__ELF__)
extern int omp_in_parallel(void) __attribute__((weak));
#define fbpy_in_parallel() (omp_in_parallel && omp_in_parallel())
#else
#define fbpy_in_parallel() 0
#endif

/* Gives 0 when an exception is pending on a Python thread, which should then leave the library. */
int fbpy_call_back(fbpy_site *site, uintptr_t key, fbpy_relay relay, void **values)
{
    PyThreadState *thread = PyGILState_GetThisThreadState();
    int foreign = !thread, has_lock = thread && thread == _PyThreadState_UncheckedGet();
    /* A library's own exit handlers run after the interpreter has ended. */
    if (foreign && (!Py_IsInitialized() || fbpy_refuses_thread(site))) return 1;
    PyGILState_STATE state = has_lock ? PyGILState_LOCKED : PyGILState_Ensure();
    fbpy_callback *callback = fbpy_find_callback(site, key, PyThread_get_thread_ident());
    int ok = !PyErr_Occurred();
    if (ok && !(callback && callback->error)) {
        fbpy_frame frame;
        frame.count = 0;
        PyObject *function = callback ? Py_NewRef(callback->function)
                                      : fbpy_stored_callback(site, key);
        PyObject *result = NULL;
        if (function) {
            FBPY_TRY(result, relay(&frame, function, values))
        }
        ok = fbpy_was_set(fbpy_leave(&frame, result)) == 0;
        Py_XDECREF(function);
    }
    if (!ok && foreign) {
        callback = fbpy_find_callback(site, key, 0);
        fbpy_pass_error(callback ? callback : fbpy_unlocked_calls.running);
    }
    if (!has_lock) PyGILState_Release(state);
    return ok || foreign || fbpy_in_parallel();
}

/* Calls a function. The frame takes over its arguments, any of which may have failed, and holds
 * its result. */
PyObject *fbpy_invoke(fbpy_frame *frame, PyObject *function, PyObject **args, int count)
{
    int ok = 1;
    for (int i = 0; i < count; i++) ok &= fbpy_hold(frame, args[i], NULL);
    PyObject *result = ok ? PyObject_Vectorcall(function, args, (size_t)count, NULL) : NULL;
    return fbpy_hold(frame, result, NULL) ? result : NULL;
}

/* Splits what a callback returned. Results after the `required` ones may be left out. */
int fbpy_split(PyObject *returned, PyObject **results, int required, int count, const char *where)
{
    int is_tuple = count > 1 && PyTuple_Check(returned);
    Py_ssize_t given = is_tuple ? PyTuple_GET_SIZE(returned) : returned != Py_None || required > 0;
    if (given < required || given > count) {
        return fbpy_error(PyExc_TypeError, "%s must return %d values, not %zd", where, count,
                          given);
    }
    for (int i = 0; i < count; i++) {
        results[i] = i >= given ? NULL : is_tuple ? PyTuple_GET_ITEM(returned, i) : returned;
    }
    return 1;
}

/* A callback with no results may still return an array that it changed in place. */
int fbpy_returned_nothing(PyObject *returned, PyObject **args, int count, const char *where)
{
    if (returned == Py_None) return 1;
    for (int i = 0; i < count; i++) {
        if (returned == args[i] && fbpy_is_sequence(returned)) return 1;
    }
    return fbpy_error(PyExc_TypeError, "%s has no results, but returned %s; change its arrays in "
                      "place, or declare the intents of its outputs", where,
                      Py_TYPE(returned)->tp_name);
}
