// Typed arrays over the library's memory.

// @helper fb_new_view
/* A pointer into an argument shares its buffer, and so follows a transfer or a resize of that. */
static FB_UNUSED fb_value fb_view_in_argument(fb_call *call, const fb_array *array, size_t bytes,
                                              fb_value *holder)
{
    const size_t unit = array->type->size / (array->type->packing == FB_COMPLEXES ? 2 : 1);
    for (const fb_loan *loan = call->host.loans; loan; loan = loan->next) {
        const size_t at = (uintptr_t)array->data - (uintptr_t)loan->data;
        napi_value buffer = NULL;
        size_t start = 0;
        bool unshared = false;
        if (at >= loan->bytes) continue;
        *holder = loan->value;
        napi_get_typedarray_info(call->host.env, loan->value, NULL, NULL, NULL, &buffer, &start);
        napi_is_arraybuffer(call->host.env, buffer, &unshared);
        if (!unshared || bytes > loan->bytes - at || (start + at) % unit) return NULL;
        return call->host.subview = fb_typed_over(call, buffer, start + at, array);
    }
    return NULL;
}

static FB_UNUSED napi_value fb_buffer_over(fb_call *call, void *data, size_t bytes, fb_value owner)
{
    fb_object *object = owner ? fb_unwrap(call, owner) : NULL;
    const fb_origin origin = fb_origin_of(call, object);
    const int watched = fb_can_end(&origin);
    napi_value buffer = watched ? fb_watched_buffer(call, &origin, data, bytes) : NULL;
    if (buffer) return buffer;
    if (!fb_ok(call, napi_create_external_arraybuffer(call->host.env, data, bytes, NULL, NULL,
                                                      &buffer)))
        return NULL;
    if (object) object->flags |= FB_LENT;
    if (owner && !fb_keep(call, buffer, owner)) return NULL;
    return !watched || fb_watch_buffer(call, &origin, data, bytes, buffer) ? buffer : NULL;
}

/* Typed arrays cannot be made read-only, so constant memory is copied instead. */
static FB_UNUSED fb_value fb_new_view(fb_call *call, fb_array *array, int constant, fb_value owner)
{
    const size_t bytes = array->size * array->type->size;
    napi_value view, buffer, holder = NULL;
    if (fb_packing(array->type) < 0 || array->rank == 0) return NULL;
    if (constant || bytes == 0) {
        fb_array copy = *array;
        if (!fb_new_packed(call, &copy)) return NULL;
        memcpy(copy.data, array->data, bytes);
        return copy.value;
    }
    if ((view = fb_view_in_argument(call, array, bytes, &holder)) || call->error) return view;
    if (!(buffer = fb_buffer_over(call, array->data, bytes, owner))) return NULL;
    if (holder && !fb_keep(call, buffer, holder)) return NULL;
    return fb_typed_over(call, buffer, 0, array);
}

// @helper fb_new_section
/* Gives section() its `span`, `first` and `axes`, if the pointer is a variable. */
static FB_UNUSED int fb_describe_section(fb_call *call, const fb_array *array, fb_value owner,
                                         napi_value *out)
{
    const fb_object *object = owner ? fb_unwrap(call, owner) : NULL;
    const int pairs = array->type->packing == FB_COMPLEXES;
    const fb_type part = {array->type->size >> pairs, pairs ? (int)FB_REALS : array->type->packing,
                          NULL, NULL};
    const int64_t unit = (int64_t)part.size;
    int64_t layout[2 * FB_MAX_RANK], *steps = layout + array->rank, below = 0, above = pairs;
    fb_array span = fb_array_of(&part, 1, FB_ROWS);
    if (!call->locator || !(call->locator->kind & FB_POINTED)) return 0;
    char *first = (char *)call->locator->locate(object ? object->address : NULL, layout);
    out[2] = fb_new_list(call, 0);
    for (int axis = -1; axis < array->rank; axis++) {
        const int64_t extent = axis < 0 ? 1 + pairs : (int64_t)array->shape[axis];
        const int64_t step = axis < 0 ? 1 : steps[axis] / unit;
        if (axis >= 0 && steps[axis] % unit) return 0;
        if (axis >= 0 && step < 0) below -= step * (extent - 1);
        else if (axis >= 0) above += step * (extent - 1);
        fb_set_item(call, out[2], (size_t)(2 * axis + 2), fb_new_integer(call, extent));
        fb_set_item(call, out[2], (size_t)(2 * axis + 3), fb_new_integer(call, step));
    }
    span.data = first - below * unit;
    span.size = span.shape[0] = (size_t)(below + 1 + above);
    out[1] = fb_new_integer(call, below);
    return first && (out[0] = fb_new_view(call, &span, 0, owner)) != NULL;
}

/* Makes the copy of a strided section pass on what is written to it, or else refuse it. */
static FB_UNUSED fb_value fb_new_section(fb_call *call, fb_array *array, fb_value copy,
                                         fb_value owner)
{
    static const char source[] = FB_SECTION_SOURCE;
    napi_env env = call->host.env;
    napi_value maker = fb_stashed(call, source), given[4] = {copy, NULL, NULL, NULL}, made;
    if (!fb_typed(call, copy, NULL, NULL, NULL)) return copy;
    if (!maker
        && !(fb_ok(call, napi_run_script(env, fb_new_text(call, source, sizeof source - 1), &maker))
             && fb_stash(call, source, maker)))
        return NULL;
    const size_t count = fb_describe_section(call, array, owner, given + 1) ? 4 : 1;
    if (call->error) return NULL;
    return fb_ok(call, napi_call_function(env, copy, maker, count, given, &made)) ? made : NULL;
}
