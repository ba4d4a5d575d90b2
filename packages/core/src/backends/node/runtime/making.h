// Making JavaScript's values, and reaching into its arrays and records.

// @helper fb_new_nil fb_new_boolean fb_new_integer fb_new_unsigned fb_new_real FB_MAKE
#define FB_MAKE(CREATE) \
    napi_env env = call->host.env; \
    napi_value made; \
    return fb_ok(call, CREATE) ? made : NULL

FB_API fb_value fb_new_nil(fb_call *call) { FB_MAKE(napi_get_null(env, &made)); }
FB_API fb_value fb_new_boolean(fb_call *call, bool in)
{
    FB_MAKE(napi_get_boolean(env, in, &made));
}
FB_API fb_value fb_new_real(fb_call *call, double in)
{
    FB_MAKE(napi_create_double(env, in, &made));
}

/* An integer that a number cannot hold exactly becomes a bigint. */
FB_API fb_value fb_new_integer(fb_call *call, int64_t in)
{
    const int exact = in >= -9007199254740991LL && in <= 9007199254740991LL;
    FB_MAKE(exact ? napi_create_int64(env, in, &made) : napi_create_bigint_int64(env, in, &made));
}

FB_API fb_value fb_new_unsigned(fb_call *call, uint64_t in)
{
    if (in <= INT64_MAX) return fb_new_integer(call, (int64_t)in);
    FB_MAKE(napi_create_bigint_uint64(env, in, &made));
}

// @helper fb_new_record fb_new_text fb_new_pointer fb_new_list
FB_API fb_value fb_new_record(fb_call *call) { FB_MAKE(napi_create_object(env, &made)); }

FB_API fb_value fb_new_text(fb_call *call, const char *text, size_t size)
{
    FB_MAKE(napi_create_string_utf8(env, text, size, &made));
}

FB_API fb_value fb_new_pointer(fb_call *call, void *in)
{
    FB_MAKE(napi_create_external(env, in, NULL, NULL, &made));
}

FB_API fb_value fb_new_list(fb_call *call, size_t size)
{
    /* V8 ends the process at not many more. */
    if (size > 100000000) {
        fb_fail(call, FB_RANGE_ERROR, "an array has more elements than an Array can hold");
        return NULL;
    }
    FB_MAKE(napi_create_array(env, &made));
}

// @helper fb_item fb_field fb_set_item fb_set_field
FB_API fb_value fb_item(fb_call *call, fb_value list, size_t index)
{
    call->host.scripted = 1;
    FB_MAKE(napi_get_element(env, list, (uint32_t)index, &made));
}

FB_API fb_value fb_field(fb_call *call, fb_value record, const char *name)
{
    call->host.scripted = 1;
    FB_MAKE(napi_get_named_property(env, record, name, &made));
}

/* Node-API ignores an assignment to a frozen object, which would lose an output. */
static FB_UNUSED int fb_assigned(fb_call *call, fb_value found, fb_value item)
{
    bool same = false;
    fb_numeric a, b;
    napi_strict_equals(call->host.env, found, item, &same);
    if (same) return 1;
    if (fb_number(call, found, &a) && fb_number(call, item, &b) && a.real != a.real
        && b.real != b.real)
        return 1;
    return fb_fail(call, FB_TYPE_ERROR, "an argument cannot hold its new value: is it frozen?");
}

FB_API int fb_set_item(fb_call *call, fb_value list, size_t index, fb_value item)
{
    napi_typedarray_type type = napi_int8_array;
    int64_t small = 0;
    if (fb_typed(call, list, &type, NULL, NULL)
        && (type == napi_bigint64_array || type == napi_biguint64_array)
        && napi_get_value_int64(call->host.env, item, &small) == napi_ok)
        napi_create_bigint_int64(call->host.env, small, &item);
    return item && fb_ok(call, napi_set_element(call->host.env, list, (uint32_t)index, item))
           && fb_assigned(call, fb_item(call, list, index), item);
}

FB_API int fb_set_field(fb_call *call, fb_value record, const char *name, fb_value item)
{
    return item && fb_ok(call, napi_set_named_property(call->host.env, record, name, item))
           && fb_assigned(call, fb_field(call, record, name), item);
}

// @helper fb_keys
FB_API fb_value fb_keys(fb_call *call, fb_value record)
{
    call->host.scripted = 1;
    const int filter = napi_key_enumerable | napi_key_skip_symbols;
    FB_MAKE(napi_get_all_property_names(env, record, napi_key_own_only, (napi_key_filter)filter,
                                        napi_key_numbers_to_strings, &made));
}

// @helper fb_seal
FB_API fb_value fb_seal(fb_call *call, fb_value value)
{
    return fb_ok(call, napi_object_freeze(call->host.env, value)) ? value : NULL;
}

// @helper fb_return fb_result fb_pass_only
FB_API int fb_return(fb_call *call, const fb_value *results, int count)
{
    if (call->error) return 0;
    call->host.result = count == 1 ? results[0] : fb_new_list(call, (size_t)count);
    for (int index = 0; count > 1 && index < count; index++) {
        fb_ok(call,
              napi_set_element(call->host.env, call->host.result, (uint32_t)index, results[index]));
    }
    return !call->error;
}

FB_API fb_value fb_result(fb_call *call) { return call->host.result; }

/* Makes a value the call's only argument. */
FB_API int fb_pass_only(fb_call *call, fb_value value)
{
    call->count = 1;
    call->host.arguments = &call->host.only;
    return (call->host.only = value) != NULL;
}

// @helper fb_set_length
FB_API int fb_set_length(fb_call *call, fb_value list, size_t length)
{
    if (!fb_typed(call, list, NULL, NULL, NULL))
        return fb_set_field(call, list, "length", fb_new_unsigned(call, length));
    return fb_fail(call, FB_RANGE_ERROR, "a vector changed its size, which a typed array cannot");
}
