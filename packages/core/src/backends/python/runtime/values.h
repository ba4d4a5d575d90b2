/* Scalars */

FBPY_API int fbpy_store(PyObject *object, void *value, fbpy_type *type, const char *where);
FBPY_API int fbpy_to_integer(PyObject *object, void *value, fbpy_type *type, const char *where);
FBPY_API int fbpy_to_truth(PyObject *object, bool *value);
FBPY_API int fbpy_to_handle(PyObject *object, int *value, const char *where);
FBPY_API PyObject *fbpy_load(const void *value, fbpy_type *type);
FBPY_API FBPY_COLD int fbpy_out_of_range(int64_t value, const char *where);

static inline int fbpy_to_double(PyObject *object, double *value, const char *where)
{
    double converted;
    if (FBPY_RARELY(!PyFloat_CheckExact(object))) {
        if (!fbpy_store(object, &converted, FBPY_TYPE(double), where)) return 0;
        *value = converted;
    } else {
        *value = PyFloat_AS_DOUBLE(object);
    }
    return 1;
}

/* The two floats that were given last. One that nobody else holds any more takes the next result,
 * as the tuples of zip() do. Allocating and freeing it would be a third of a short call. */
FBPY_API PyObject *fbpy_floats[2];
FBPY_API PyObject *fbpy_next_float(double value);

static FBPY_INLINE PyObject *fbpy_from_double(double value)
{
#ifdef Py_GIL_DISABLED
    return PyFloat_FromDouble(value);
#else
    PyObject *last = fbpy_floats[0];
    if (FBPY_RARELY(Py_REFCNT(last) != 1)) return fbpy_next_float(value);
    ((PyFloatObject *)last)->ob_fval = value;
    return Py_NewRef(last);
#endif
}

static inline int fbpy_fits(int64_t value, int64_t minimum, uint64_t maximum, const char *where)
{
    if (value < 0 ? value >= minimum : (uint64_t)value <= maximum) return 1;
    fbpy_out_of_range(value, where);
    return 0;
}

static inline int fbpy_holds_size(int64_t size, uint64_t maximum, const char *where)
{
    if ((uint64_t)size <= maximum) return 1;
    fbpy_out_of_range(size, where);
    return 0;
}

/* Strings */

typedef struct {
    char *data;
    Py_ssize_t size;
} fbpy_string;

FBPY_API int fbpy_to_string(fbpy_frame *frame, PyObject *object, fbpy_string *string,
                            fbpy_kind kind, const char *where);
FBPY_API int fbpy_copy_string(fbpy_frame *frame, fbpy_string *string, int64_t size, fbpy_kind kind,
                              const char *where);
FBPY_API int fbpy_put_string(char *buffer, int64_t size, const fbpy_string *string, fbpy_kind kind,
                             const char *where);
FBPY_API Py_ssize_t fbpy_trimmed(const char *data, Py_ssize_t size);
FBPY_API PyObject *fbpy_from_string(const char *data, int64_t size, fbpy_kind kind);

/* Arrays */

enum { FBPY_SCALAR = -2, FBPY_ANY_RANK = -1, FBPY_MAX_RANK = 16 };

enum {
    FBPY_C_ORDER = 1,
    FBPY_IN_PLACE = 2,      /* the caller's own array must change */
    FBPY_RETURNED = 4,      /* it changes and is returned, so a sequence will do */
    FBPY_LIST = 8,          /* lists, and not NumPy arrays */
    FBPY_READ_ONLY = 16,
    FBPY_COPY = 32,
    FBPY_ASSUMED_SIZE = 64, /* the last dimension may be missing, or stand for several */
    FBPY_UNBOXED = 128,     /* rank 0 gives a scalar */
    FBPY_TUPLE = 256,
    FBPY_OPTIONAL = 512,
    FBPY_TAKES_VALUES = 1024, /* in place, but what does not fit goes in a temporary */
    FBPY_STAND_IN = 2048      /* such a temporary for an array */
};

/* Contiguous elements. `object` keeps them alive, and `given` is what the caller passed. */
typedef struct {
    void *data;
    Py_ssize_t size, itemsize;
    int rank, flags;
    fbpy_type *type;
    PyObject *object, *given;
    const char *where;
    fbpy_release release; /* of each element, in a view of objects */
    Py_ssize_t shape[FBPY_MAX_RANK];
} fbpy_array;

FBPY_API int fbpy_to_array(fbpy_frame *frame, PyObject *object, fbpy_array *array, fbpy_type *type,
                           int rank, int flags, const char *where);
FBPY_API int fbpy_to_vector(fbpy_frame *frame, PyObject *object, fbpy_array *array, fbpy_type *type,
                            int flags, const char *where);
FBPY_API void fbpy_describe(fbpy_array *array, fbpy_type *type, int rank, int flags,
                            const char *where);
FBPY_API int fbpy_allocate(fbpy_frame *frame, fbpy_array *array);
FBPY_API int fbpy_fence(fbpy_frame *frame, fbpy_array *array, void **home);
FBPY_API int fbpy_check_fence(fbpy_array *array, void *home, const char *message);
FBPY_API int fbpy_pad_array(fbpy_frame *frame, fbpy_array *array, int64_t length);
FBPY_API int fbpy_broadcast(fbpy_frame *frame, fbpy_array *array, const fbpy_array *other);
FBPY_API int fbpy_same_shape(const fbpy_array *array, const fbpy_array *other);
FBPY_API int fbpy_write_back(const fbpy_array *array);
FBPY_API int fbpy_assign(fbpy_frame *frame, PyObject *object, fbpy_array *target, void *data);
FBPY_API PyObject *fbpy_from_array(const fbpy_array *array);
FBPY_API PyObject *fbpy_view(fbpy_array *array, const void *data, fbpy_release release, void *token,
                             PyObject *owner);
FBPY_API FBPY_COLD int fbpy_wrong_extent(const fbpy_array *array, int dimension, int64_t expected,
                                         int at_least);

#define fbpy_has(array, dimension, expected, at_least) \
    ((array)->shape[dimension] == expected || \
     fbpy_wrong_extent(array, dimension, expected, at_least))

/* The start of a NumPy array, which is the same in 1.x and 2.x. Its headers are slow to compile. */
typedef struct {
    PyObject_HEAD
    void *data;
    int rank;
    Py_ssize_t *shape, *strides;
    PyObject *base, *dtype;
    int flags;
} fbpy_ndarray_head;

enum { FBPY_ALIGNED_AND_CONTIGUOUS = 0x102 };

/* Null until NumPy is imported. */
FBPY_API PyTypeObject *fbpy_ndarray;

/* An input of rank 1, for short calls that use only its address and size. The address of `array`
 * goes nowhere, so that the compiler can keep just those two, in registers. */
static FBPY_INLINE int fbpy_to_input(fbpy_frame *frame, PyObject *object, fbpy_array *array,
                                     fbpy_type *type, const char *where)
{
    const fbpy_ndarray_head *head = (const fbpy_ndarray_head *)object;
    if (FBPY_RARELY(Py_TYPE(object) != fbpy_ndarray || head->dtype != type->dtype ||
                    head->rank != 1 || (~head->flags & FBPY_ALIGNED_AND_CONTIGUOUS))) {
        fbpy_array converted;
        if (!fbpy_to_vector(frame, object, &converted, type, 0, where)) return 0;
        array->data = converted.data;
        array->size = converted.size;
        array->object = converted.object;
    } else {
        array->data = head->data;
        array->size = head->shape[0];
        array->object = object;
    }
    array->shape[0] = array->size;
    array->rank = 1;
    array->where = where;
    return 1;
}

static inline int fbpy_has_extent(const fbpy_array *array, int dimension, int64_t expected)
{
    return array->shape[dimension] == expected || fbpy_wrong_extent(array, dimension, expected, 0);
}

static inline int fbpy_has_at_least(const fbpy_array *array, int dimension, int64_t expected)
{
    return array->shape[dimension] >= expected || fbpy_wrong_extent(array, dimension, expected, 1);
}

/* Objects */

/* What follows the pointer to the instance. `actual` is null while there is no instance. `home`
 * borrows the object that owns its memory, which is itself or one of its owners, or is null. */
#define FBPY_OBJECT_TAIL \
    fbpy_type *actual; \
    fbpy_release release; \
    void *token; \
    PyObject *owner, *home, *kept, *weak_references; \
    int idtor; /* unused, but code written for Shroud sets it */

typedef struct {
    PyObject_HEAD
    void *obj;
    FBPY_OBJECT_TAIL
} fbpy_object;

/* How an array member is held: behind a pointer, with or without known extents, or in place. */
typedef enum { FBPY_UNSIZED, FBPY_SIZED, FBPY_EMBEDDED } fbpy_member;

FBPY_API void *fbpy_unwrap(PyObject *object, fbpy_type *type, const char *where);
FBPY_API PyObject *fbpy_wrap(fbpy_type *type, const void *instance, fbpy_release release,
                             void *token, PyObject *owner);
FBPY_API PyObject *fbpy_adopt(PyObject *self, fbpy_type *type, const void *instance,
                              fbpy_release release, void *token, PyObject *owner);
FBPY_API PyObject *fbpy_destroy(PyObject *self);
FBPY_API void fbpy_expire(PyObject *object);
FBPY_API int fbpy_store_copy(fbpy_frame *frame, PyObject *object, void *value, fbpy_type *type,
                             const char *where);
FBPY_API PyObject *fbpy_owners(fbpy_frame *frame, int count, ...);
FBPY_API PyObject *fbpy_lend(fbpy_frame *frame, PyObject *object, getter attribute);
FBPY_API PyObject *fbpy_kept(PyObject *self, const char *name);
FBPY_API PyObject *fbpy_target(PyObject *self, const char *name, PyObject *view);
FBPY_API PyObject *fbpy_copied(PyObject *copy, PyObject *original);
FBPY_API int fbpy_keep(fbpy_frame *frame, PyObject *self, const char *name, PyObject *object,
                       const void *data, Py_ssize_t size);
FBPY_API PyObject *fbpy_member_view(PyObject *self, const char *name, fbpy_array *array,
                                    const void *data, fbpy_member member, PyObject *owner);

static inline void *fbpy_self(PyObject *self, fbpy_type *type)
{
    fbpy_object *object = (fbpy_object *)self;
    if (FBPY_RARELY(object->actual != type)) return fbpy_unwrap(self, type, "the object");
    return object->obj;
}

/* Follows a user's own constructor, which sets only `obj`. */
static inline void fbpy_constructed(PyObject *self, fbpy_type *type)
{
    if (((fbpy_object *)self)->obj) ((fbpy_object *)self)->actual = type;
}
