// Views whose memory the library may free. A typed array cannot check at each access, so they are
// checked whenever JavaScript gets control back, and detached if their memory has gone.

// @helper fb_watch fb_wrapped fb_unwatch
/* Each call checks the views that it could have ended, so their number must have a bound. */
enum { FB_MOST_WATCHES = 1000 };

typedef struct fb_watch {
    struct fb_watch *next;
    napi_ref buffer; /* It is weak. While the buffer lives, it keeps the origin's owner. */
    const void *data;
    size_t bytes;
    fb_origin origin;
} fb_watch;

typedef struct {
    fb_object object;
    fb_watch *watches; /* Of the views into it, while only JavaScript can reach it. */
} fb_wrapped;

FB_API void fb_unwatch(napi_env env, fb_watch **link)
{
    fb_watch *watch = *link;
    *link = watch->next;
    napi_delete_reference(env, watch->buffer);
    free(watch);
}

// @helper fb_watched_buffer fb_watch_buffer
FB_API fb_watch **fb_watches_for(fb_call *call, const fb_origin *origin)
{
    fb_instance *instance = fb_instance_of(call->host.env);
    fb_object *root = fb_outermost(origin->owner);
    if (!origin->owner) return &instance->variables;
    return !root || root->flags & FB_REACHABLE ? &instance->parts : &((fb_wrapped *)root)->watches;
}

/* The buffer that an earlier read of this memory gave, if it still serves. */
static FB_UNUSED napi_value fb_watched_buffer(fb_call *call, const fb_origin *origin,
                                              const void *data, size_t bytes)
{
    fb_watch **list = fb_watches_for(call, origin), **link = list;
    for (int count = 1; *link; link = &(*link)->next, count++) {
        fb_watch *watch = *link;
        napi_value buffer = NULL;
        bool detached = false;
        while (count == FB_MOST_WATCHES && origin->owner && watch->next)
            fb_unwatch(call->host.env, &watch->next);
        if (watch->data != data || watch->bytes != bytes) continue;
        napi_get_reference_value(call->host.env, watch->buffer, &buffer);
        if (buffer) napi_is_detached_arraybuffer(call->host.env, buffer, &detached);
        if (!buffer || detached || !fb_is_there(&watch->origin)) continue;
        *link = watch->next;
        watch->next = *list;
        *list = watch;
        return buffer;
    }
    return NULL;
}

static FB_UNUSED int fb_watch_buffer(fb_call *call, const fb_origin *origin, const void *data,
                                     size_t bytes, napi_value buffer)
{
    fb_watch **list = fb_watches_for(call, origin);
    fb_watch made = {*list, NULL, data, bytes, *origin}, *watch = (fb_watch *)malloc(sizeof *watch);
    if (!watch) return fb_fail(call, FB_RANGE_ERROR, "not enough memory");
    if (!fb_ok(call, napi_create_reference(call->host.env, buffer, 0, &made.buffer))) {
        free(watch);
        return 0;
    }
    *watch = made;
    *list = watch;
    return 1;
}

// @helper fb_review
/* Detaching while a script is being terminated ends the process. Asking for an element fails. */
static FB_UNUSED int fb_detach(napi_env env, napi_value buffer)
{
    napi_value thrown = NULL;
    bool pending = false, ignored;
    napi_is_exception_pending(env, &pending);
    if (pending) napi_get_and_clear_last_exception(env, &thrown);
    const int done = napi_has_element(env, buffer, 0, &ignored) == napi_ok
                     && napi_detach_arraybuffer(env, buffer) == napi_ok;
    if (pending) napi_throw(env, thrown);
    return done;
}

static FB_UNUSED void fb_sweep(napi_env env, fb_watch **link)
{
    while (*link) {
        napi_value buffer = NULL;
        napi_get_reference_value(env, (*link)->buffer, &buffer);
        if (!buffer || (!fb_is_there(&(*link)->origin) && fb_detach(env, buffer)))
            fb_unwatch(env, link);
        else link = &(*link)->next;
    }
}

/* Detaches the views that a call has ended so far. */
FB_API void fb_review(fb_call *call)
{
    fb_instance *instance = fb_instance_of(call->host.env);
    const fb_wrapped *last = NULL;
    if (!instance) return;
    for (const fb_use *use = call->uses; use; use = use->next) {
        fb_wrapped *root = (fb_wrapped *)fb_outermost(use->object);
        if (!root || root == last || !root->watches) continue;
        while (root->object.flags & FB_REACHABLE && root->watches) {
            fb_watch *watch = root->watches;
            root->watches = watch->next;
            watch->next = instance->parts;
            instance->parts = watch;
        }
        fb_sweep(call->host.env, &root->watches);
        last = root;
    }
    if (instance->variables) fb_sweep(call->host.env, &instance->variables);
    if (instance->parts) fb_sweep(call->host.env, &instance->parts);
}
