// Script functions that the library calls. Each callback parameter has a slot on each thread.

// @helper fb_slot fb_binding fb_keeper
/* For a parameter that the library stores. A function that is kept has a key as its context. */
typedef struct {
    char keys[KEPT_CALLBACKS];
    int count;
} fb_keeper;

typedef struct {
    uintptr_t serial;
    fb_keeper *keeper;
} fb_slot;

typedef struct fb_binding {
    struct fb_binding *next;
    const fb_slot *slot;
    uintptr_t serial;
    fb_value function;
} fb_binding;

// @helper fb_read_function
FB_API int fb_read_function(fb_call *call, fb_value value, const char *name, fb_value *out)
{
    *out = value;
    return fb_kind(call, value) == FB_IS_FUNCTION || fb_expected(call, value, name, "a function");
}

// @helper fb_bind
/* The function serves this call. It is also kept, for a library that calls it later. */
static FB_UNUSED int fb_bind(fb_call *call, fb_slot *slot, fb_value function)
{
    fb_binding *binding = (fb_binding *)fb_allocate(call, 1, sizeof *binding);
    if (!binding) return 0;
    binding->next = call->callbacks;
    binding->slot = slot;
    binding->serial = ++slot->serial;
    binding->function = function;
    call->callbacks = binding;
    return fb_stash(call, slot, function);
}

// @helper fb_bind_for_good
#if defined(__GNUC__)
#define FB_ADD(counter, step) __atomic_fetch_add(&(counter), step, __ATOMIC_RELAXED)
#else
#define FB_ADD(counter, step) (((counter) += (step)) - (step))
#endif

/* Gives a function's context. The first few functions keep theirs for as long as the host lives. */
static FB_UNUSED void *fb_bind_for_good(fb_call *call, fb_slot *slot, fb_value function)
{
    fb_keeper *keeper = slot->keeper;
    const int most = (int)sizeof keeper->keys;
    const int count = FB_ADD(keeper->count, 0);
    int at;
    for (at = 0; at < count && at < most; at++) {
        if (fb_is_stashed(call, &keeper->keys[at], function)) return &keeper->keys[at];
    }
    if (at < most && (at = FB_ADD(keeper->count, 1)) < most)
        return fb_stash(call, &keeper->keys[at], function) ? &keeper->keys[at] : NULL;
    return fb_bind(call, slot, function) ? (void *)slot->serial : NULL;
}

// @helper fb_call_back
/* Runs `body`, whose `self` is the script's function. `serial` is zero if it is not known. */
static FB_UNUSED void fb_call_back(const fb_slot *slot, uintptr_t serial, fb_body body, void *frame)
{
    fb_call *call = fb_running;
    const fb_binding *binding = NULL;
    const int kept = slot->keeper && serial - (uintptr_t)slot->keeper < sizeof slot->keeper->keys;
    if (!call) {
        fb_module.stray = 1;
        return;
    }
    if (!kept) binding = call->callbacks;
    while (binding && binding->slot != slot) binding = binding->next;
    if (!kept && serial && serial != (binding ? binding->serial : slot->serial))
        fb_fail(call, FB_ERROR, "the library called a callback that a later one has replaced");
    if (!call->error) {
        fb_call inner;
        fb_begin(&inner, call->entry);
        inner.frame = frame;
        fb_run_callback(call, &inner, body, binding ? binding->function : 0,
                        kept ? (const void *)serial : slot);
        if (inner.error) fb_fail(call, inner.error, "%s", inner.message);
    }
#ifdef FORBIND_GUARD_ENTER
    if (call->error && call->guarded) {
        FORBIND_GUARD_ABANDON();
    }
#endif
}
