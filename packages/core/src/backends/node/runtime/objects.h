// Instances of classes in Node.

// @helper fb_wrap
static FB_UNUSED void fb_on_collect(napi_env env, void *object, void *hint)
{
    (void)hint;
    while (((fb_wrapped *)object)->watches) fb_unwatch(env, &((fb_wrapped *)object)->watches);
    fb_finalize((fb_object *)object);
    free(object);
}

static FB_UNUSED fb_value fb_wrap(fb_call *call, const fb_class *type, fb_object **out)
{
    const napi_type_tag tag = fb_tag();
    napi_env env = call->host.env;
    napi_value value = call->host.target;
    call->host.target = NULL;
    if (!value) {
        fb_instance_of(env)->adopting = 1;
        const napi_status status = napi_new_instance(env, fb_stashed(call, type), 0, NULL, &value);
        fb_instance_of(env)->adopting = 0;
        if (!fb_ok(call, status)) return NULL;
    }
    if (!(*out = (fb_object *)calloc(1, sizeof(fb_wrapped)))) {
        fb_fail(call, FB_RANGE_ERROR, "not enough memory");
        return NULL;
    }
    (*out)->type = type;
    if (!fb_ok(call, napi_wrap(env, value, *out, fb_on_collect, NULL, NULL))) {
        free(*out);
        return NULL;
    }
    return fb_ok(call, napi_type_tag_object(env, value, &tag)) ? value : NULL;
}

// @helper fb_changing fb_hold
#define fb_changing(call, object) fb_note_use(call, object)
/* A handle lasts until the call or callback ends. */
#define fb_hold(call, value) 1

// @helper fb_keep
static FB_UNUSED int fb_keep(fb_call *call, fb_value part, fb_value owner)
{
    napi_property_descriptor hidden = {NULL, NULL, NULL, NULL, NULL, owner, napi_default, NULL};
    if (part == call->host.subview) return 1;
    /* Every typed array over the same memory has the same buffer. */
    napi_get_typedarray_info(call->host.env, part, NULL, NULL, NULL, &part, NULL);
    return fb_ok(call, napi_create_symbol(call->host.env, NULL, &hidden.name))
           && fb_ok(call, napi_define_properties(call->host.env, part, 1, &hidden));
}
