// From an entry to the wrapper that takes the arguments.

// @helper fb_takes
FB_API int fb_takes(fb_call *call, const fb_entry *entry)
{
    for (int index = entry->most; index < call->count; index++) {
        if (fb_given(call, index)) return 0;
    }
    return call->count >= entry->least;
}

// @helper fb_choose
/* Tries the overloads: with the arguments as they are first, and then with more conversion. */
static int fb_choose(fb_call *call, const fb_entry *entry)
{
    const int mark = fb_mark(call);
    const fb_entry *form;
    int candidates = 0;
    size_t used;
    for (form = entry + 1; form->kind == FB_OVERLOAD; form++) candidates += fb_takes(call, form);
    call->conversion = candidates == 1 || entry->flags & FB_IN_ORDER ? FB_CONVERTED : FB_EXACT;
    for (; call->conversion <= FB_CONVERTED; call->conversion++) {
        for (form = entry + 1; form->kind == FB_OVERLOAD; form++) {
            if (!fb_takes(call, form)) continue;
            if (form->body(call)) return 1;
            if (call->started || call->error >= FB_ERROR || candidates == 1) return 0;
            call->error = 0;
            fb_rewind(call, mark);
        }
    }
    fb_fail(call, FB_TYPE_ERROR, "no overload takes these arguments; there are");
    for (form = entry + 1; form->kind == FB_OVERLOAD; form++) {
        used = strlen(call->message);
        snprintf(call->message + used, sizeof call->message - used, "\n  %s", form->name);
    }
    return 0;
}

// @helper fb_select
static int fb_select(fb_call *call)
{
    const fb_entry *entry = call->entry;
    if (!entry->body) return fb_choose(call, entry);
    if (fb_takes(call, entry)) return entry->body(call);
    if (entry->least == entry->most) {
        return fb_fail(call, FB_TYPE_ERROR, "it takes %d argument%s, not %d", entry->most,
                       entry->most == 1 ? "" : "s", call->count);
    }
    return fb_fail(call, FB_TYPE_ERROR, "it takes %d to %d arguments, not %d", entry->least,
                   entry->most, call->count);
}

// @helper fb_member
/* A class's member of some kind, its own or inherited. */
static const fb_entry *fb_member(const fb_class *type, int kind, const char *name)
{
    const fb_entry *entry;
    for (entry = type->members; entry->kind != FB_END; entry++) {
        if (entry->kind == kind && (!name || strcmp(entry->name, name) == 0)) return entry;
    }
    for (const fb_base *base = type->bases; name && base && base->type; base++) {
        if ((entry = fb_member(base->type, kind, name)) != NULL) return entry;
    }
    return NULL;
}

// @helper fb_construct
/* A record after a constructor's own arguments sets the new object's properties. */
static int fb_construct(fb_call *call)
{
    const fb_class *type = (const fb_class *)call->entry->detail;
    const int kind = call->count ? fb_kind(call, fb_argument(call, call->count - 1)) : FB_IS_NIL;
    fb_value record, object, keys;
    if (fb_select(call)) return 1;
    if (call->started || call->error >= FB_ERROR || !type->keywords) return 0;
    if (kind != FB_IS_RECORD && kind != FB_IS_EMPTY) return 0;
    call->error = 0;
    record = fb_argument(call, --call->count);
    if (!fb_select(call)) return 0;
    object = fb_result(call);
    if (!(keys = fb_keys(call, record))) return 0;
    call->conversion = FB_CONVERTED;
    call->self = object;
    for (size_t index = 0, count = fb_length(call, keys); index < count; index++) {
        const fb_entry *setter;
        fb_string key;
        if (!fb_read_string(call, fb_item(call, keys, index), "a property's name", &key)) return 0;
        if (!(setter = fb_member(type, FB_SETTER, key.text)))
            return fb_fail(call, FB_TYPE_ERROR, "it has no property '%s' to set", key.text);
        if (!fb_pass_only(call, fb_field(call, record, key.text)) || !setter->body(call)) return 0;
    }
    return fb_return(call, &object, 1);
}

// @helper fb_dispatch
/* Runs a body so that `stop` and exceptions become errors of the call. */
static void fb_dispatch(fb_call *call, fb_body body)
{
#ifdef FORBIND_GUARD_ENTER
    if (FORBIND_GUARD_ENTER(call->guard)) {
        call->guarded = 1;
        body(call);
        FORBIND_GUARD_LEAVE(call->guard);
    } else {
        fb_fail(call, FB_ERROR, "%s", FORBIND_GUARD_MESSAGE(call->guard));
    }
    call->guarded = 0;
#else
    fb_try(call, body);
#endif
    if (fb_module.stray) {
        fb_module.stray = 0;
        fb_fail(call, FB_ERROR, "the library called a callback where no script was calling it, "
                                "such as on another thread");
    }
}
