// Typed arrays. One of rank 2 or more is flat, in the library's order, and has a `shape`.

// @helper fb_packing fb_packed_name
/* The type of typed array that holds such elements, or -1. */
FB_API int fb_packing(const fb_type *type)
{
    const size_t size = type->packing == FB_COMPLEXES ? type->size / 2 : type->size;
    if (type->packing == FB_UNPACKED) return -1;
    if (type->packing >= FB_REALS)
        return size == 8 ? (int)napi_float64_array : size == 4 ? (int)napi_float32_array : -1;
    return (size == 1   ? napi_int8_array
            : size == 2 ? napi_int16_array
            : size == 4 ? napi_int32_array
                        : napi_bigint64_array)
           + (type->packing == FB_UNSIGNEDS);
}

FB_API const char *fb_packed_name(const fb_type *type) { return fb_typed_name(fb_packing(type)); }

// @helper fb_loan fb_borrow fb_loans_whole
/* A typed array whose memory the library is given. */
typedef struct fb_loan {
    struct fb_loan *next;
    napi_value value;
    void *data;
    size_t length, bytes;
} fb_loan;

static FB_UNUSED int fb_borrow(fb_call *call, fb_value value, void *data, size_t length,
                               size_t unit)
{
    const fb_loan made = {call->host.loans, value, data, length, length * unit};
    fb_loan *loan = (fb_loan *)fb_allocate(call, 1, sizeof *loan);
    if (loan) *(call->host.loans = loan) = made;
    return loan != NULL;
}

/* A getter or a callback can transfer or shrink a buffer, which takes its memory away. */
FB_API int fb_loans_whole(fb_call *call)
{
    for (const fb_loan *loan = call->host.loans; loan && call->host.scripted; loan = loan->next) {
        size_t length = 0;
        void *data = NULL;
        if (fb_typed(call, loan->value, NULL, &length, &data) && length >= loan->length
            && data == loan->data)
            continue;
        return fb_fail(call, FB_ERROR,
                       "an argument's buffer was detached or shrunk during the call");
    }
    call->host.scripted = 0;
    return 1;
}

// @helper fb_is_detached
static FB_UNUSED int fb_is_detached(fb_call *call, fb_value typed)
{
    napi_value buffer = NULL;
    bool detached = false;
    napi_get_typedarray_info(call->host.env, typed, NULL, NULL, NULL, &buffer, NULL);
    napi_is_detached_arraybuffer(call->host.env, buffer, &detached);
    return detached;
}

// @helper fb_pointer
FB_API int fb_pointer(fb_call *call, fb_value value, void **out)
{
    size_t length = 0;
    if (napi_get_value_external(call->host.env, value, out) == napi_ok) return 1;
    if (!fb_typed(call, value, NULL, &length, out)) return 0;
    if (length > 0) return fb_borrow(call, value, *out, length, 1);
    return !fb_is_detached(call, value)
           || fb_fail(call, FB_TYPE_ERROR, "a typed array that is detached has no address");
}

// @helper fb_packed
static FB_UNUSED int fb_read_shape(fb_call *call, fb_value value, const char *name, fb_array *array)
{
    const fb_value shape = fb_field(call, value, "shape");
    const int flat = fb_is_nil(call, shape);
    const size_t rank = flat ? 1 : fb_length(call, shape);
    double size = 1;
    if (!shape) return 0;
    if (rank > FB_MAX_RANK)
        return fb_fail(call, FB_RANGE_ERROR, "the shape of '%s' has too many extents", name);
    if (array->rank == FB_ANY_RANK) array->rank = (int)rank;
    const int loose = array->loose && call->conversion == FB_CONVERTED;
    for (int axis = (int)rank; loose && axis < array->rank; axis++)
        array->shape[axis] = 1;
    if (loose ? rank > (size_t)array->rank : rank != (size_t)array->rank) {
        return fb_fail(call, FB_RANGE_ERROR, "'%s' must have a 'shape' property with %d extents",
                       name, array->rank);
    }
    for (size_t axis = 0; !flat && axis < rank; axis++) {
        fb_numeric extent;
        if (!fb_number(call, fb_item(call, shape, axis), &extent) || !extent.whole
            || extent.negative)
            return fb_fail(call, FB_RANGE_ERROR, "the shape of '%s' must hold extents", name);
        array->shape[axis] = (size_t)extent.magnitude;
        size *= extent.real;
    }
    if (flat || size == (double)array->size) return 1;
    return fb_fail(call, FB_RANGE_ERROR, "the shape of '%s' does not match its length", name);
}

/* Takes the shape of a typed array, and its memory too if the elements are of the right type. */
static FB_UNUSED int fb_packed(fb_call *call, fb_value value, const char *name, fb_array *array)
{
    napi_typedarray_type type = napi_int8_array;
    size_t length = 0;
    void *data = NULL;
    if (!fb_typed(call, value, &type, &length, &data)) {
        /* A strided section goes through a copy, as it does in Fortran. */
        const fb_value section = value;
        if (fb_kind(call, section) != FB_IS_RECORD) return 0;
        if (!fb_typed(call, value = fb_field(call, section, "$copy"), &type, &length, &data))
            return 0;
        array->section = section;
        array->value = value;
    }
    if (length == 0 && fb_is_detached(call, value)) {
        return fb_fail(call, FB_TYPE_ERROR, "'%s' is detached: its memory was reallocated, freed "
                                            "or transferred", name);
    }
    const int pairs = array->type->packing == FB_COMPLEXES;
    array->shared = (int)type == fb_packing(array->type);
    if (pairs && (!array->shared || length % 2 || call->conversion < FB_CONVERTED)) {
        return fb_fail(call, FB_TYPE_ERROR, "'%s' must be a %s of real and imaginary parts in turn",
                       name, fb_packed_name(array->type));
    }
    array->size = array->shape[0] = pairs ? length / 2 : length;
    /* An empty one may have no address, which would mean that it was left out. */
    if (array->shared) array->data = length ? data : call->scratch.bytes;
    if (array->shared && length
        && !fb_borrow(call, value, data, length, array->type->size >> pairs))
        return 0;
    /* A vector needs no shape, unless that is to choose among overloads. */
    if (array->rank == 1 && call->entry->body) return 1;
    return fb_read_shape(call, value, name, array) && fb_loans_whole(call);
}

// @helper fb_write_section
static FB_UNUSED int fb_write_section(fb_call *call, const fb_array *array)
{
    const fb_value set = fb_field(call, array->section, "set");
    if (fb_kind(call, set) != FB_IS_FUNCTION)
        return fb_fail(call, FB_TYPE_ERROR, "an argument cannot hold its new value");
    return fb_ok(call,
                 napi_call_function(call->host.env, array->section, set, 1, &array->value, NULL));
}

// @helper fb_typed_over
static FB_UNUSED fb_value fb_typed_over(fb_call *call, napi_value buffer, size_t offset,
                                        const fb_array *array)
{
    const size_t length = array->size * (array->type->packing == FB_COMPLEXES ? 2 : 1);
    const napi_typedarray_type type = (napi_typedarray_type)fb_packing(array->type);
    napi_value typed, shape;
    /* Node 20 would end the process. */
    if (length > UINT32_MAX) {
        fb_fail(call, FB_RANGE_ERROR, "an array has more elements than a typed array can hold");
        return NULL;
    }
    if (!fb_ok(call, napi_create_typedarray(call->host.env, type, length, buffer, offset, &typed)))
        return NULL;
    if (array->rank == 1) return typed;
    shape = fb_new_list(call, (size_t)array->rank);
    for (int axis = 0; axis < array->rank; axis++) {
        fb_set_item(call, shape, (size_t)axis, fb_new_unsigned(call, array->shape[axis]));
    }
    return fb_set_field(call, typed, "shape", shape) ? typed : NULL;
}

// @helper fb_new_packed
static FB_UNUSED int fb_new_packed(fb_call *call, fb_array *array)
{
    const size_t bytes = array->size * array->type->size;
    napi_value buffer = NULL, global, size;
    void *data = NULL;
    const int pairs = array->type->packing == FB_COMPLEXES;
    if (fb_packing(array->type) < 0 || array->rank == 0) return 0;
    if (bytes < 1 << 20) {
        if (!fb_ok(call, napi_create_arraybuffer(call->host.env, bytes, &data, &buffer))) return 0;
    } else {
        /* Node-API ends the process when memory runs out. The constructor throws a RangeError. */
        napi_env env = call->host.env;
        size = fb_new_real(call, (double)bytes);
        if (!fb_ok(call, napi_get_global(env, &global))
            || !fb_ok(call, napi_new_instance(env, fb_field(call, global, "ArrayBuffer"), 1, &size,
                                              &buffer))
            || !fb_ok(call, napi_get_arraybuffer_info(env, buffer, &data, NULL)))
            return 0;
    }
    array->data = bytes ? data : call->scratch.bytes;
    array->shared = 1;
    if (!(array->value = fb_typed_over(call, buffer, 0, array))) return 0;
    /* What a callback gets is its own copy, and so is a result. */
    return !bytes || call->started || call->frame
           || fb_borrow(call, array->value, data, array->size << pairs, array->type->size >> pairs);
}

// @helper fb_get_doubles fb_set_doubles
/* Typed arrays are the quick way. */
#define fb_get_doubles(call, list, data, stride, count) 0
#define fb_set_doubles(call, list, data, stride, count) 0
