/* Calls */

enum { FBPY_FRAME_SIZE = 12 };

/* Holds a call's temporary objects, so that a wrapper may return at any point. */
typedef struct {
    int count;
    struct { PyObject *object, *target; } held[FBPY_FRAME_SIZE];
    PyObject *overflow;
} fbpy_frame;

FBPY_API int fbpy_hold(fbpy_frame *frame, PyObject *object, PyObject *target);
FBPY_API void *fbpy_buffer(fbpy_frame *frame, int64_t size, PyObject **holder);
FBPY_API PyObject *fbpy_leave(fbpy_frame *frame, PyObject *result);
FBPY_API void fbpy_defer_error(fbpy_frame *frame);
FBPY_API PyObject *fbpy_results(PyObject **results, int count);
FBPY_API PyObject *const *fbpy_arrange(const char *name, const char *keywords,
                                       PyObject *const *args, Py_ssize_t nargs, PyObject *kwnames,
                                       PyObject **slots);
FBPY_API int fbpy_classic_arguments(fbpy_frame *frame, PyObject *const *args, Py_ssize_t nargs,
                                    PyObject *kwnames, PyObject **tuple, PyObject **keywords);
FBPY_API PyObject *fbpy_dispatch(const char *name, const fbpy_overload *overloads, PyObject *self,
                                 PyObject *const *args, Py_ssize_t nargs, PyObject *kwnames);
FBPY_API FBPY_COLD int fbpy_error(PyObject *exception, const char *format, ...);
FBPY_API FBPY_COLD PyObject *fbpy_stopped(const char *message);
FBPY_API int fbpy_was_set(PyObject *result);

static inline PyObject *fbpy_none(int succeeded)
{
    return succeeded ? Py_NewRef(Py_None) : NULL;
}

#ifdef __cplusplus
FBPY_API FBPY_COLD PyObject *fbpy_translate_exception(void);
#define FBPY_TRY(result, call) \
    try { result = call; } catch (...) { result = fbpy_translate_exception(); }
#else
#define FBPY_TRY(result, call) result = call;
#endif

#define FBPY_PARAMETERS \
    PyObject *self FBPY_UNUSED, PyObject *const *args FBPY_UNUSED, Py_ssize_t nargs FBPY_UNUSED, \
    PyObject *kwnames FBPY_UNUSED

/* Starts a wrapper. Its body sees `frame` beside the arguments of a vectorcall. */
#define FBPY_FUNCTION(name) \
    static inline PyObject *fbpy_body_##name(FBPY_PARAMETERS, fbpy_frame *frame); \
    static PyObject *name(FBPY_PARAMETERS) \
    { \
        fbpy_frame frame; \
        PyObject *result; \
        frame.count = 0; \
        FBPY_TRY(result, fbpy_body_##name(self, args, nargs, kwnames, &frame)) \
        return frame.count ? fbpy_leave(&frame, result) : result; \
    } \
    static inline PyObject *fbpy_body_##name(FBPY_PARAMETERS, fbpy_frame *frame FBPY_UNUSED)

#define FBPY_ARRANGED \
    PyObject *self FBPY_UNUSED, PyObject *const *args FBPY_UNUSED, Py_ssize_t nargs FBPY_UNUSED, \
    fbpy_frame *frame FBPY_UNUSED

typedef PyObject *(*fbpy_body)(FBPY_ARRANGED);
FBPY_API PyObject *fbpy_run_guarded(PyObject *self, PyObject *const *args, Py_ssize_t nargs,
                                    fbpy_body body);
FBPY_API void fbpy_release_guarded(fbpy_release release, void *token);
FBPY_API PyObject *fbpy_arrange_and_call(FBPY_PARAMETERS, fbpy_function function,
                                         const char *signature);

/* Starts a wrapper whose call may `stop`. They all share one guard, which is slow to compile. */
#define FBPY_GUARDED_FUNCTION(name, label, keywords, required, count) \
    static PyObject *fbpy_body_##name(FBPY_ARRANGED); \
    static PyObject *name(FBPY_PARAMETERS) \
    { \
        if (!kwnames && (size_t)(nargs - required) <= count - required) { \
            return fbpy_run_guarded(self, args, nargs, fbpy_body_##name); \
        } \
        return fbpy_arrange_and_call(self, args, nargs, kwnames, name, keywords "\0" label); \
    } \
    static PyObject *fbpy_body_##name(FBPY_ARRANGED)

/* The same with the guard and the body in one function. Keywords come back to it in order. */
#define FBPY_SHORT_FUNCTION(name, label, keywords, required, count_) \
    static FBPY_INLINE PyObject *fbpy_body_##name(FBPY_ARRANGED); \
    static PyObject *name(FBPY_PARAMETERS) \
    { \
        fbpy_frame frame; \
        PyObject *result; \
        FORBIND_GUARD guard; \
        if (FBPY_RARELY(kwnames || (size_t)(nargs - required) > count_ - required)) { \
            return fbpy_arrange_and_call(self, args, nargs, kwnames, name, keywords "\0" label); \
        } \
        frame.count = 0; \
        if (FORBIND_GUARD_ENTER(guard)) { \
            result = fbpy_body_##name(self, args, nargs, &frame); \
            FORBIND_GUARD_LEAVE(guard); \
            if (!FBPY_RARELY(frame.count | (uintptr_t)fbpy_refused)) return result; \
        } else { \
            result = fbpy_stopped(FORBIND_GUARD_MESSAGE(guard)); \
        } \
        return fbpy_end_call(&frame, result); \
    } \
    static FBPY_INLINE PyObject *fbpy_body_##name(FBPY_ARRANGED)

/* Starts a wrapper that holds nothing and throws nothing. */
#define FBPY_PLAIN_FUNCTION(name) static PyObject *name(FBPY_PARAMETERS)

/* Leaves the arguments in order in `args`. Only keywords and mistakes take the slow path. */
#define FBPY_ARGUMENTS(name, keywords, required, count) \
    PyObject *arranged[count + 1]; \
    if (kwnames || nargs < required || nargs > count) { \
        if (!(args = fbpy_arrange(name, keywords, args, nargs, kwnames, arranged))) return NULL; \
        nargs = count; \
    }

#define FBPY_GIVEN(index) (nargs > index && args[index] != Py_None)
#define FBPY_METHOD(name, wrapper, flags, doc) \
    {name, (PyCFunction)(void (*)(void))wrapper, METH_FASTCALL | METH_KEYWORDS | flags, doc}

/* Attributes */

enum {
    FBPY_CONSTANT = 1,
    FBPY_MAY_FREE = 2,      /* an assignment may free memory that is viewed */
    FBPY_COPIES_OBJECTS = 4 /* and with them their pointers */
};

/* The closure of a PyGetSetDef. A number fills an array whose elements' type is `filled_with`. */
typedef struct {
    getter read;
    fbpy_body write;
    fbpy_type *filled_with;
    const char *where;
    int flags;
} fbpy_attribute;

FBPY_API int fbpy_set(PyObject *self, PyObject *value, void *attribute);

#define FBPY_PLAIN_GETTER(name) \
    static PyObject *name(PyObject *self FBPY_UNUSED, void *closure FBPY_UNUSED)

#define FBPY_GETTER(name) \
    static PyObject *fbpy_body_##name(FBPY_ARRANGED); \
    FBPY_PLAIN_GETTER(name) { return fbpy_run_guarded(self, NULL, 0, fbpy_body_##name); } \
    static PyObject *fbpy_body_##name(FBPY_ARRANGED)

#define FBPY_SETTER(name) static PyObject *name(FBPY_ARRANGED)

/* Callbacks */

typedef struct fbpy_callback fbpy_callback;

/* One callback parameter of one function. `stored` has room for the `capacity` functions that the
 * library may call after the call that gave them. Their keys count from 1. */
typedef struct {
    const char *where;
    PyObject **stored;
    int capacity, next;
    fbpy_callback *running;
    volatile int locked_calls, refused;
} fbpy_site;

/* A Python function, for as long as the call that it was passed to runs. */
struct fbpy_callback {
    fbpy_site *site;
    PyObject *function, *error;
    uintptr_t key;
    fbpy_callback *next;
    unsigned long thread;
    int locked;
};

/* A C function pointer has no context, so each key has an entry point of its own. */
#define FBPY_KEY_COUNT 16
#define FBPY_KEYS(X) \
    X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16)

/* A call that lets other threads run. */
typedef struct {
    fbpy_callback errors;
    PyThreadState *state;
} fbpy_unlocked;

typedef PyObject *(*fbpy_relay)(fbpy_frame *frame, PyObject *function, void **values);

/* A stored callback that a thread could not call during the present call, which then raises. */
FBPY_API fbpy_site *volatile fbpy_refused;
FBPY_API PyObject *fbpy_end_call(fbpy_frame *frame, PyObject *result);

FBPY_API int fbpy_to_callable(PyObject *object, const char *where);
FBPY_API void fbpy_push_callback(fbpy_callback *callback, fbpy_site *site, PyObject *function,
                                 int locked);
FBPY_API void fbpy_pop_callback(fbpy_callback *callback);
FBPY_API int fbpy_call_back(fbpy_site *site, uintptr_t key, fbpy_relay relay, void **values);
FBPY_API void fbpy_unlock(fbpy_unlocked *call);
FBPY_API void fbpy_relock(fbpy_unlocked *call);
FBPY_API PyObject *fbpy_invoke(fbpy_frame *frame, PyObject *function, PyObject **args, int count);
FBPY_API int fbpy_returned_nothing(PyObject *returned, PyObject **args, int count,
                                   const char *where);
FBPY_API int fbpy_split(PyObject *returned, PyObject **results, int required, int count,
                        const char *where);

/* Modules */

FBPY_API PyObject *fbpy_start(PyModuleDef *definition);
FBPY_API PyObject *fbpy_finish(PyObject *module, int succeeded, const char *startup);
FBPY_API PyObject *fbpy_submodule(PyObject *module, const char *path, const char *doc);
FBPY_API int fbpy_add(PyObject *scope, const char *name, PyObject *value);
FBPY_API int fbpy_add_variables(PyObject *module, PyGetSetDef *variables);
FBPY_API int fbpy_add_alias(PyObject *module, const char *name, const char *path);
FBPY_API int fbpy_add_type(PyObject *scope, const char *name, fbpy_type *type);
FBPY_API int fbpy_add_enum(PyObject *scope, const char *name, PyObject *members);
