// What must outlive a call is kept with the environment, of which each worker has its own.

// @helper fb_instance fb_stash fb_stashed
typedef struct fb_kept {
    struct fb_kept *next;
    const void *key;
    napi_ref value;
} fb_kept;

typedef struct {
    fb_kept *kept[251];
    struct fb_watch *variables, *parts; /* Of the views that any call can end. */
    int adopting; /* Whether a constructor is being called only to get an empty object. */
} fb_instance;

FB_API fb_instance *fb_instance_of(napi_env env)
{
    void *instance = NULL;
    napi_get_instance_data(env, &instance);
    return (fb_instance *)instance;
}

FB_API fb_kept **fb_find_kept(fb_call *call, const void *key)
{
    fb_kept **link = &fb_instance_of(call->host.env)->kept[(uintptr_t)key % 251];
    while (*link && (*link)->key != key) link = &(*link)->next;
    return link;
}

static FB_UNUSED int fb_stash(fb_call *call, const void *key, fb_value value)
{
    fb_kept **link = fb_find_kept(call, key);
    if (!*link && !(*link = (fb_kept *)calloc(1, sizeof **link)))
        return fb_fail(call, FB_RANGE_ERROR, "not enough memory");
    if ((*link)->value) napi_delete_reference(call->host.env, (*link)->value);
    (*link)->key = key;
    (*link)->value = NULL;
    return fb_ok(call, napi_create_reference(call->host.env, value, 1, &(*link)->value));
}

FB_API fb_value fb_stashed(fb_call *call, const void *key)
{
    const fb_kept *kept = *fb_find_kept(call, key);
    napi_value value = NULL;
    if (kept && kept->value) napi_get_reference_value(call->host.env, kept->value, &value);
    return value;
}

// @helper fb_is_stashed
FB_API int fb_is_stashed(fb_call *call, const void *key, fb_value value)
{
    const fb_value stashed = fb_stashed(call, key);
    bool same = false;
    return stashed && fb_ok(call, napi_strict_equals(call->host.env, stashed, value, &same))
           && same;
}

// @helper fb_stashed_or_nil fb_again
FB_API fb_value fb_stashed_or_nil(fb_call *call, const void *key)
{
    const fb_value value = fb_stashed(call, key);
    return value ? value : fb_new_nil(call);
}

FB_API fb_value fb_again(fb_call *call, fb_value value) { return (void)call, value; }
