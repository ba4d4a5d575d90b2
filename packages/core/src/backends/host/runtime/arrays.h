// Arrays. A host's packed array is used as it is; nested lists are copied in, and back out.

// @helper fb_count_elements
FB_API int fb_count_elements(fb_call *call, fb_array *array)
{
    array->size = 1;
    for (int axis = 0; axis < array->rank; axis++) {
        if (array->shape[axis] && array->size > (size_t)PTRDIFF_MAX / 32 / array->shape[axis])
            return fb_fail(call, FB_RANGE_ERROR, "an array is too large");
        array->size *= array->shape[axis];
    }
    return 1;
}

// @helper fb_stride
/* The bytes from one element to the next along an axis. */
FB_API size_t fb_stride(const fb_array *array, int axis)
{
    size_t stride = array->type->size;
    for (int other = 0; other < array->rank; other++) {
        if (array->order == FB_COLUMNS ? other < axis : other > axis) stride *= array->shape[other];
    }
    return stride;
}

// @helper fb_is_list
FB_API int fb_is_list(fb_call *call, fb_value value)
{
    const int kind = fb_kind(call, value);
    return kind == FB_IS_LIST || kind == FB_IS_EMPTY;
}

// @helper fb_holds_doubles
/* Whether the lists along an axis hold plain doubles, for which a host may have a quicker way. */
FB_API int fb_holds_doubles(const fb_array *array, int axis)
{
    return axis + 1 == array->rank - array->missing && array->type->packing == FB_REALS
           && array->type->size == sizeof(double);
}

// @helper fb_gather
static FB_UNUSED int fb_gather(fb_call *call, fb_value value, const char *name,
                               const fb_array *array, int axis, char *data)
{
    const int mark = fb_mark(call);
    size_t stride, index = 0;
    if (axis == array->rank - array->missing) return array->type->read(call, value, name, data);
    if (!fb_is_list(call, value) || fb_length(call, value) != array->shape[axis])
        return fb_fail(call, FB_RANGE_ERROR, "the rows of '%s' must have the same length", name);
    stride = fb_stride(array, axis);
    if (fb_holds_doubles(array, axis) && call->conversion != FB_EXACT)
        index = fb_get_doubles(call, value, data, stride, array->shape[axis]);
    for (data += index * stride; index < array->shape[axis]; index++, data += stride) {
        const fb_value item = fb_item(call, value, index);
        if (!item || !fb_gather(call, item, name, array, axis + 1, data)) return 0;
        fb_rewind(call, mark);
    }
    fb_rewind(call, mark);
    return 1;
}

// @helper fb_measure
/* Finds the shape of nested lists from their first items. */
static FB_UNUSED int fb_measure(fb_call *call, fb_value value, const char *name, fb_array *array)
{
    const int mark = fb_mark(call), any = array->rank == FB_ANY_RANK;
    int axis = 0, empty = 0;
    while (!empty && axis < (any ? FB_MAX_RANK : array->rank) && fb_is_list(call, value)) {
        array->shape[axis] = fb_length(call, value);
        empty = array->shape[axis++] == 0;
        if (!empty && !(value = fb_item(call, value, 0))) return 0;
    }
    if (any) array->rank = axis;
    if (axis == 0 && array->rank > 0
        && (array->loose != FB_OR_VALUE || call->conversion < FB_CONVERTED))
        return fb_expected(call, value, name, "an array");
    for (; array->loose && !empty && call->conversion == FB_CONVERTED
         && axis < array->rank; axis++) {
        array->shape[axis] = 1;
        array->missing++;
    }
    if (axis < array->rank && !empty)
        return fb_fail(call, FB_RANGE_ERROR, "'%s' must have rank %d, not %d", name, array->rank,
                       axis);
    fb_rewind(call, mark);
    return fb_count_elements(call, array);
}

// @helper fb_read_array
static FB_UNUSED int fb_read_array(fb_call *call, fb_value value, const char *name, int in_place,
                                   fb_array *array)
{
    const int packing = array->type->packing;
    const int bytes = array->type->size == 1 && (packing == FB_SIGNEDS || packing == FB_UNSIGNEDS);
    fb_array flat;
    fb_string text;
    array->value = value;
    if (bytes && !in_place && array->rank == 1 && call->conversion == FB_CONVERTED
        && fb_text(call, value, &text)) {
        array->data = text.text;
        array->size = array->shape[0] = text.size;
        return 1;
    }
    if (!fb_packed(call, value, name, array)) {
        if (call->error || !fb_measure(call, value, name, array)) return 0;
        if (in_place && array->rank == 0 && array->loose != FB_OR_VALUE)
            return fb_expected(call, value, name, "an array");
        array->data = fb_allocate(call, array->size, array->type->size);
        return array->data && fb_gather(call, value, name, array, 0, (char *)array->data);
    }
    if (array->shared) return 1;
    if (in_place || call->conversion < FB_CONVERTED)
        return fb_expected(call, value, name, fb_packed_name(array->type));
    flat = fb_array_of(array->type, 1, FB_ROWS);
    flat.shape[0] = array->size;
    array->data = fb_allocate(call, array->size, array->type->size);
    return array->data && fb_gather(call, array->value, name, &flat, 0, (char *)array->data);
}

// @helper fb_check_extent
/* An array that was left out has no data, and passes. */
static FB_UNUSED int fb_check_extent(fb_call *call, const char *name, const fb_array *array,
                                     int axis, int64_t expected, int at_least)
{
    const size_t wanted = expected > 0 ? (size_t)expected : 0, found = array->shape[axis];
    if (!array->data || found == wanted || (at_least && found > wanted)) return 1;
    for (int outer = 0; outer < axis; outer++) {
        /* An empty list says nothing of the length of its rows. */
        if (array->shape[outer] == 0) return 1;
    }
    return fb_fail(call, FB_RANGE_ERROR, "'%s' must have %s%llu elements in dimension %d, not %llu",
                   name, at_least ? "at least " : "", (unsigned long long)wanted, axis + 1,
                   (unsigned long long)found);
}

// @helper fb_check_like
static FB_UNUSED int fb_check_like(fb_call *call, const char *name, const fb_array *array,
                                   const fb_array *other)
{
    if (!array->data || !other->data) return 1;
    if (array->rank != other->rank)
        return fb_fail(call, FB_RANGE_ERROR, "'%s' must have rank %d", name, other->rank);
    for (int axis = 0; axis < array->rank; axis++) {
        if (!fb_check_extent(call, name, array, axis, (int64_t)other->shape[axis], 0)) return 0;
    }
    return 1;
}

// @helper fb_set_extent
FB_API void fb_set_extent(fb_array *array, int axis, int64_t extent)
{
    array->shape[axis] = extent > 0 ? (size_t)extent : 0;
}

// @helper fb_set_shape
/* Takes another array's shape, unless it has one of higher rank already. */
FB_API void fb_set_shape(fb_array *array, const fb_array *other)
{
    if (!other->data || other->rank <= array->rank) return;
    array->rank = other->rank;
    memcpy(array->shape, other->shape, sizeof array->shape);
}

// @helper fb_reserve
/* Gives an array memory of its own, for the shape that it has. */
FB_API int fb_reserve(fb_call *call, fb_array *array)
{
    if (!fb_count_elements(call, array)) return 0;
    return (array->data = fb_allocate(call, array->size, array->type->size)) != NULL;
}

// @helper fb_provide
/* Provides an output. Where it can, the library writes straight into what the script gets. */
FB_API int fb_provide(fb_call *call, fb_array *array)
{
    if (!fb_count_elements(call, array)) return 0;
    if (fb_new_packed(call, array)) return 1;
    return !call->error && fb_reserve(call, array);
}

// @helper fb_scatter
/* Writes the elements into `list`, or into new lists if it is zero. */
static FB_UNUSED fb_value fb_scatter(fb_call *call, fb_value list, const fb_array *array, int axis,
                                     const char *data)
{
    const int fresh = !list;
    size_t stride, index = 0;
    int mark;
    if (axis == array->rank - array->missing) return array->type->make(call, data);
    if (fresh && !(list = fb_new_list(call, array->shape[axis]))) return 0;
    if (!fresh && !fb_is_list(call, list)) {
        fb_fail(call, FB_TYPE_ERROR, "an array changed its shape during the call");
        return 0;
    }
    mark = fb_mark(call);
    stride = fb_stride(array, axis);
    if (fb_holds_doubles(array, axis))
        index = fb_set_doubles(call, list, data, stride, array->shape[axis]);
    for (data += index * stride; index < array->shape[axis]; index++, data += stride) {
        const int nested = !fresh && axis + 1 < array->rank - array->missing;
        const fb_value row = nested ? fb_item(call, list, index) : 0;
        const fb_value item = fb_scatter(call, row, array, axis + 1, data);
        if (!item || (!nested && !fb_set_item(call, list, index, item))) return 0;
        fb_rewind(call, mark);
    }
    return fresh ? fb_finished(call, list) : list;
}

// @helper fb_make_list
FB_API fb_value fb_make_list(fb_call *call, fb_array *array)
{
    if (!array->data) return fb_new_nil(call);
    if (!fb_count_elements(call, array)) return 0;
    return fb_scatter(call, 0, array, 0, (const char *)array->data);
}

// @helper fb_make_array
/* What the script gets for an array: its own copy, unless the array was provided as one. */
static FB_UNUSED fb_value fb_make_array(fb_call *call, fb_array *array)
{
    fb_array copy = *array;
    if (array->shared) return array->value;
    if (!array->data || !fb_count_elements(call, &copy) || !fb_new_packed(call, &copy))
        return call->error ? 0 : fb_make_list(call, array);
    memcpy(copy.data, array->data, copy.size * copy.type->size);
    return copy.value;
}

// @helper fb_make_view
/* Memory that the library keeps: a view of it if the host can make one, else a copy. */
static FB_UNUSED fb_value fb_make_view(fb_call *call, fb_array *array, int constant, fb_value owner)
{
    fb_value view = 0;
    if (!fb_count_elements(call, array)) return 0;
    if (array->data && !fb_is_temporary(call, array->data))
        view = fb_new_view(call, array, constant, owner);
    return view || call->error ? view : fb_make_array(call, array);
}

// @helper fb_make_section
/* The copy that the library made of a pointer's strided target. A write to it must not be lost. */
static FB_UNUSED fb_value fb_make_section(fb_call *call, fb_array *array, int constant,
                                          fb_value owner)
{
    const int sealing = call->sealing;
    fb_value copy;
    if (!fb_count_elements(call, array)) return 0;
    if (array->size > 0) call->sealing = 1;
    copy = fb_make_array(call, array);
    call->sealing = sealing;
    return copy && array->size > 0 && !constant ? fb_new_section(call, array, copy, owner) : copy;
}

// @helper fb_write_back
FB_API int fb_write_back(fb_call *call, const fb_array *array)
{
    if (!array->data || array->missing == array->rank) return 1;
    if (!array->shared && !fb_scatter(call, array->value, array, 0, (const char *)array->data))
        return 0;
    return !array->section || fb_write_section(call, array);
}

// @helper fb_store_array
/* Copies a script's array into the library's, which must have the same shape. */
static FB_UNUSED int fb_store_array(fb_call *call, fb_value value, const char *name,
                                    fb_array *array)
{
    fb_array given = fb_array_of(array->type, array->rank, array->order);
    if (!fb_count_elements(call, array) || !fb_read_array(call, value, name, 0, &given)) return 0;
    if (!fb_check_like(call, name, &given, array)) return 0;
    if (!array->data) return fb_fail(call, FB_ERROR, "'%s' has no memory to assign to", name);
    memmove(array->data, given.data, array->size * array->type->size);
    return 1;
}

// @helper fb_write_vector
/* Writes back a vector, whose size the library may have changed. */
static FB_UNUSED int fb_write_vector(fb_call *call, const fb_array *array)
{
    const fb_value value = array->value;
    if (fb_length(call, value) != array->size && !fb_set_length(call, value, array->size)) return 0;
    return fb_write_back(call, array);
}
