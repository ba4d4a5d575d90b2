// JavaScript's values, as the shared conversions see them.

// @helper fb_ok
static FB_UNUSED int fb_api_failed(fb_call *call, napi_status status)
{
    bool pending = false;
    napi_is_exception_pending(call->host.env, &pending);
    return fb_fail(call, pending ? FB_THROWN : FB_ERROR, "Node-API gave status %d", (int)status);
}

FB_API int fb_ok(fb_call *call, napi_status status)
{
    return status == napi_ok || fb_api_failed(call, status);
}

// @helper fb_argument fb_mark fb_rewind
FB_API fb_value fb_argument(fb_call *call, int index) { return call->host.arguments[index]; }
/* Handles last until the call or callback ends. */
FB_API int fb_mark(fb_call *call) { return (void)call, 0; }
FB_API void fb_rewind(fb_call *call, int mark) { (void)call, (void)mark; }

// @helper fb_typeof fb_is_nil
FB_API napi_valuetype fb_typeof(fb_call *call, fb_value value)
{
    napi_valuetype type = napi_symbol;
    napi_typeof(call->host.env, value, &type);
    return type;
}

FB_API int fb_is_nil(fb_call *call, fb_value value)
{
    const napi_valuetype type = fb_typeof(call, value);
    return type == napi_undefined || type == napi_null;
}

// @helper fb_typed fb_typed_name
/* Whether a value is a typed array. Node leaves the type alone if Node-API has no name for it. */
FB_API int fb_typed(fb_call *call, fb_value value, napi_typedarray_type *type, size_t *length,
                    void **data)
{
    if (type) *type = (napi_typedarray_type)15;
    return napi_get_typedarray_info(call->host.env, value, type, length, data, NULL,
                                    NULL) == napi_ok;
}

FB_API const char *fb_typed_name(int type)
{
    static const char *const names[] = {
        "Int8Array", "Uint8Array", "Uint8ClampedArray", "Int16Array", "Uint16Array", "Int32Array",
        "Uint32Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array"};
    return type >= 0 && type <= (int)napi_biguint64_array ? names[type] : "an Array";
}

// @helper fb_describe
static FB_UNUSED const char *fb_describe(fb_call *call, fb_value value)
{
    static const char *const names[] = {"undefined", "null", "a boolean", "a number", "a string",
        "a symbol", "an object", "a function", "an address", "a bigint"};
    napi_typedarray_type type = napi_int8_array;
    bool list = false;
    if (fb_typed(call, value, &type, NULL, NULL)) return fb_typed_name((int)type);
    napi_is_array(call->host.env, value, &list);
    return list ? "an Array" : names[fb_typeof(call, value)];
}

// @helper fb_length
FB_API size_t fb_length(fb_call *call, fb_value value)
{
    uint32_t items = 0;
    size_t length = 0;
    if (napi_get_array_length(call->host.env, value, &items) == napi_ok) return items;
    return fb_typed(call, value, NULL, &length, NULL) ? length : 0;
}

// @helper fb_unwrap fb_tag
FB_API napi_type_tag fb_tag(void)
{
    const napi_type_tag tag = {0x666f7262696e64ULL, (uint64_t)(uintptr_t)&fb_module};
    return tag;
}

static FB_UNUSED fb_object *fb_unwrap(fb_call *call, fb_value value)
{
    const napi_type_tag tag = fb_tag();
    void *object = NULL;
    bool ours = false;
    if (fb_typeof(call, value) != napi_object) return NULL;
    napi_check_object_type_tag(call->host.env, value, &tag, &ours);
    if (ours) napi_unwrap(call->host.env, value, &object);
    return (fb_object *)object;
}

// @helper fb_kind
static FB_UNUSED int fb_kind(fb_call *call, fb_value value)
{
    const napi_valuetype type = fb_typeof(call, value);
    bool list = false;
    if (type == napi_undefined || type == napi_null) return FB_IS_NIL;
    if (type == napi_function) return FB_IS_FUNCTION;
    if (type != napi_object) return FB_IS_OTHER;
    napi_is_array(call->host.env, value, &list);
    if (list || fb_typed(call, value, NULL, NULL, NULL)) return FB_IS_LIST;
    return fb_unwrap(call, value) ? FB_IS_OTHER : FB_IS_RECORD;
}

// @helper fb_is_bare
/* Whether a record is of no class but Object. */
static FB_UNUSED int fb_is_bare(fb_call *call, fb_value record)
{
    for (int level = 0; level < 2 && !fb_is_nil(call, record); level++) {
        if (!fb_ok(call, napi_get_prototype(call->host.env, record, &record))) return 0;
    }
    return fb_is_nil(call, record);
}

// @helper fb_number
static FB_UNUSED int fb_bigint(fb_call *call, fb_value value, fb_numeric *number)
{
    uint64_t digits[16] = {0};
    size_t words = 16;
    if (napi_get_value_bigint_words(call->host.env, value, &number->negative, &words, digits)
        != napi_ok)
        return 0;
    if (words > 16) return fb_fail(call, FB_RANGE_ERROR, "a bigint is too large for any number");
    number->is_integer = 1;
    number->whole = words <= 1;
    number->magnitude = digits[0];
    for (number->real = 0; words > 0;)
        number->real = number->real * 18446744073709551616.0 + (double)digits[--words];
    if (number->negative) number->real = -number->real;
    return 1;
}

FB_API int fb_number(fb_call *call, fb_value value, fb_numeric *number)
{
    double real;
    if (napi_get_value_double(call->host.env, value, &real) != napi_ok)
        return fb_bigint(call, value, number);
    fb_numeric_of(number, real);
    number->is_integer = number->whole;
    return 1;
}

// @helper fb_boolean
FB_API int fb_boolean(fb_call *call, fb_value value, bool *out)
{
    return napi_get_value_bool(call->host.env, value, out) == napi_ok;
}

// @helper fb_text
static FB_UNUSED int fb_text(fb_call *call, fb_value value, fb_string *out)
{
    napi_env env = call->host.env;
    if (napi_get_value_string_utf8(env, value, NULL, 0, &out->size) != napi_ok) return 0;
    if (!(out->text = (char *)fb_allocate(call, out->size, 1))) return 0;
    return fb_ok(call,
                 napi_get_value_string_utf8(env, value, out->text, out->size + 1, &out->size));
}
