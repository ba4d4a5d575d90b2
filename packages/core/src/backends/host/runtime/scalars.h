// Numbers, booleans and addresses. Each macro defines fb_read_NAME and fb_make_NAME for a C type.

// @helper fb_expected
static FB_UNUSED int fb_expected(fb_call *call, fb_value value, const char *name, const char *what)
{
    const fb_object *object;
    if (!value || call->error) return 0;
    object = fb_unwrap(call, value);
    return fb_fail(call, FB_TYPE_ERROR, "'%s' must be %s, not %s", name, what,
                   object ? object->type->name : fb_describe(call, value));
}

// @helper fb_given
FB_API int fb_given(fb_call *call, int index)
{
    return index < call->count && !fb_is_nil(call, fb_argument(call, index));
}

// @helper fb_in_turn
/* C++ has a default for an argument only if it has to use those of all that follow. */
FB_API int fb_in_turn(fb_call *call, int index, const char *name)
{
    for (int later = index + 1; later < call->count; later++) {
        if (!fb_given(call, later)) continue;
        return fb_fail(call, FB_TYPE_ERROR, "'%s' is needed when a later argument is given", name);
    }
    return 1;
}

// @helper fb_read_whole
FB_API int fb_read_whole(fb_call *call, fb_value value, const char *name, long long least,
                         unsigned long long most, uint64_t *bits)
{
    fb_numeric number;
    if (!fb_number(call, value, &number) || (!number.is_integer && call->conversion < FB_CONVERTED))
        return fb_expected(call, value, name, "an integer");
    if (!number.whole && !(number.real > 1e19 || number.real < -1e19))
        return fb_fail(call, FB_TYPE_ERROR, "'%s' must be an integer, not %g", name, number.real);
    if (!number.whole || number.magnitude > (number.negative ? 0 - (uint64_t)least : most))
        return fb_fail(call, FB_RANGE_ERROR, "'%s' must be from %lld to %llu", name, least, most);
    *bits = number.negative ? 0 - number.magnitude : number.magnitude;
    return 1;
}

// @helper fb_fits
/* Checks a value that the binding works out, such as an array's extent. */
FB_API int fb_fits(fb_call *call, const char *name, int64_t value, long long least,
                   unsigned long long most)
{
    if (value < 0 ? value >= least : (uint64_t)value <= most) return 1;
    return fb_fail(call, FB_RANGE_ERROR, "'%s' cannot hold %lld", name, (long long)value);
}

// @helper FB_INTEGER
#define FB_INTEGER(NAME, TYPE, LEAST, MOST) \
    FB_API int fb_read_##NAME(fb_call *call, fb_value value, const char *name, TYPE *out) \
    { \
        uint64_t bits = 0; \
        if (!fb_read_whole(call, value, name, LEAST, MOST, &bits)) return 0; \
        *out = (TYPE)(int64_t)bits; \
        return 1; \
    } \
    FB_API fb_value fb_make_##NAME(fb_call *call, TYPE in) \
    { \
        if (LEAST == 0) return fb_new_unsigned(call, (uint64_t)in); \
        return fb_new_integer(call, (int64_t)in); \
    }

// @helper FB_ANY_INTEGER
#define FB_HIGHEST(TYPE) (UINT64_MAX >> (64 - 8 * sizeof(TYPE) + ((TYPE)-1 < 1)))
#define FB_LOWEST(TYPE) ((TYPE)-1 < 1 ? -(long long)FB_HIGHEST(TYPE) - 1 : 0)
#define FB_ANY_INTEGER(NAME, TYPE) FB_INTEGER(NAME, TYPE, FB_LOWEST(TYPE), FB_HIGHEST(TYPE))

// @helper fb_read_real
FB_API int fb_read_real(fb_call *call, fb_value value, const char *name, size_t size, double *out)
{
    fb_numeric number;
    const int single = size < sizeof(double);
    if (!fb_number(call, value, &number) || (single && call->conversion < FB_CONVERTED)
        || (call->conversion == FB_EXACT && number.is_integer))
        return fb_expected(call, value, name, "a number");
    *out = number.real;
    if (single && (*out > FLT_MAX || *out < -FLT_MAX) && *out <= DBL_MAX && *out >= -DBL_MAX)
        return fb_fail(call, FB_RANGE_ERROR, "'%s' is too large for single precision", name);
    return 1;
}

// @helper FB_REAL
#define FB_REAL(NAME, TYPE) \
    FB_API int fb_read_##NAME(fb_call *call, fb_value value, const char *name, TYPE *out) \
    { \
        double real = 0; \
        if (!fb_read_real(call, value, name, sizeof(TYPE), &real)) return 0; \
        *out = (TYPE)real; \
        return 1; \
    } \
    FB_API fb_value fb_make_##NAME(fb_call *call, TYPE in) { return fb_new_real(call, (double)in); }

// @helper fb_finished
/* Marks a copy as one that scripts may not change, if changing it would look like assignment. */
FB_API fb_value fb_finished(fb_call *call, fb_value value)
{
    if (!value || call->error) return 0;
    return call->sealing ? fb_seal(call, value) : value;
}

// @helper fb_read_parts fb_new_parts
FB_API int fb_read_parts(fb_call *call, fb_value value, const char *name, size_t size, double *out)
{
    const int mark = fb_mark(call), conversion = call->conversion;
    int ok;
    if (fb_kind(call, value) != FB_IS_RECORD) {
        fb_numeric number;
        if (conversion < FB_CONVERTED || !fb_number(call, value, &number))
            return fb_expected(call, value, name, "a number, or a pair of re and im");
        return fb_read_real(call, value, name, size, out);
    }
    if (conversion == FB_EXACT) call->conversion = FB_WIDENED;
    ok = fb_read_real(call, fb_field(call, value, "re"), name, size, &out[0])
         && fb_read_real(call, fb_field(call, value, "im"), name, size, &out[1]);
    call->conversion = conversion;
    fb_rewind(call, mark);
    return ok;
}

FB_API fb_value fb_new_parts(fb_call *call, double re, double im)
{
    const fb_value record = fb_new_record(call);
    if (!fb_set_field(call, record, "re", fb_new_real(call, re))) return 0;
    if (!fb_set_field(call, record, "im", fb_new_real(call, im))) return 0;
    return fb_finished(call, record);
}

// @helper FB_COMPLEX
#define FB_COMPLEX(NAME, TYPE, PART) \
    FB_API int fb_read_##NAME(fb_call *call, fb_value value, const char *name, TYPE *out) \
    { \
        double read[2] = {0, 0}; \
        if (!fb_read_parts(call, value, name, sizeof(PART), read)) return 0; \
        const PART parts[2] = {(PART)read[0], (PART)read[1]}; \
        memcpy((void *)out, parts, sizeof parts); \
        return 1; \
    } \
    FB_API fb_value fb_make_##NAME(fb_call *call, TYPE in) \
    { \
        PART parts[2]; \
        memcpy(parts, (const void *)&in, sizeof parts); \
        return fb_new_parts(call, (double)parts[0], (double)parts[1]); \
    }

// @helper fb_read_bool fb_make_bool
FB_API int fb_read_bool(fb_call *call, fb_value value, const char *name, bool *out)
{
    return fb_boolean(call, value, out) || fb_expected(call, value, name, "a boolean");
}

FB_API fb_value fb_make_bool(fb_call *call, bool in) { return fb_new_boolean(call, in); }

// @helper fb_read_char fb_make_char
FB_API int fb_read_char(fb_call *call, fb_value value, const char *name, char *out)
{
    fb_string string;
    if (!fb_text(call, value, &string)) return fb_expected(call, value, name, "a string");
    *out = string.text[0];
    return string.size == 1 || fb_fail(call, FB_RANGE_ERROR, "'%s' must be one byte long", name);
}

FB_API fb_value fb_make_char(fb_call *call, char in) { return fb_new_text(call, &in, 1); }

// @helper fb_read_address fb_make_address
FB_API int fb_read_address(fb_call *call, fb_value value, const char *name, void **out)
{
    *out = NULL;
    if (fb_is_nil(call, value) || fb_pointer(call, value, out)) return 1;
    return fb_expected(call, value, name, "an address");
}

FB_API fb_value fb_make_address(fb_call *call, const void *in)
{
    return in ? fb_new_pointer(call, (void *)in) : fb_new_nil(call);
}

// @helper FB_ELEMENT
/* Defines fb_type_NAME, by which arrays convert their elements. */
#define FB_ELEMENT(NAME, TYPE, PACKING) \
    static int fb_read_item_##NAME(fb_call *call, fb_value value, const char *name, void *out) \
    { \
        return fb_read_##NAME(call, value, name, (TYPE *)out); \
    } \
    static fb_value fb_make_item_##NAME(fb_call *call, const void *in) \
    { \
        return fb_make_##NAME(call, *(TYPE const *)in); \
    } \
    static FB_UNUSED const fb_type fb_type_##NAME = { \
        sizeof(TYPE), PACKING, fb_read_item_##NAME, fb_make_item_##NAME};

// @helper fb_read_record
/* Checks that a value can stand for a struct: a misspelt field must not pass as a zero. */
static FB_UNUSED int fb_read_record(fb_call *call, fb_value value, const char *name,
                                    const char *type, const char *const *fields)
{
    const int kind = fb_kind(call, value), mark = fb_mark(call);
    fb_value keys;
    size_t count;
    if (kind != FB_IS_RECORD && kind != FB_IS_EMPTY) return fb_expected(call, value, name, type);
    if (!(keys = fb_keys(call, value))) return 0;
    count = fb_length(call, keys);
    if (count == 0 && !fb_is_bare(call, value)) {
        /* It may inherit the fields. If not, it is some other thing, such as a promise. */
        const char *const *field = fields;
        while (*field && fb_is_nil(call, fb_field(call, value, *field))) field++;
        if (!*field) return fb_expected(call, value, name, type);
    }
    for (size_t index = 0; index < count; index++) {
        const char *const *field = fields;
        fb_string key;
        if (!fb_text(call, fb_item(call, keys, index), &key))
            return fb_expected(call, value, name, type);
        while (*field && strcmp(*field, key.text) != 0) field++;
        if (!*field)
            return fb_fail(call, FB_TYPE_ERROR, "'%s' is %s, which has no '%s'", name, type,
                           key.text);
    }
    fb_rewind(call, mark);
    return 1;
}
