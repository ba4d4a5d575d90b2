// Instances of classes: who owns them, and when they end.

// @helper fb_cast
/* The address of the `wanted` part of an object, or NULL if it has none. */
static FB_UNUSED void *fb_cast(const fb_class *type, void *address, const fb_class *wanted)
{
    if (type == wanted) return address;
    for (const fb_base *base = type->bases; base && base->type; base++) {
        void *part = fb_cast(base->type, base->cast ? base->cast(address) : address, wanted);
        if (part) return part;
    }
    return NULL;
}

// @helper fb_upcast
#ifdef __cplusplus
template <typename Derived, typename Base> static void *fb_upcast(void *address)
{
    return static_cast<Base *>(static_cast<Derived *>(address));
}
#endif

// @helper fb_read_object
static FB_UNUSED void *fb_read_object(fb_call *call, fb_value value, const char *name,
                                      const fb_class *type, int changes)
{
    fb_object *object = fb_unwrap(call, value);
    void *address;
    if (object && (!object->address || object->flags & FB_CLOSED)) {
        fb_fail(call, FB_ERROR, "'%s' has been freed", name);
        return NULL;
    }
    if (object && object->origin.locator && !fb_is_there(&object->origin)) {
        fb_fail(call, FB_ERROR, "'%s' was a part of something that has been reallocated or freed",
                name);
        return NULL;
    }
    address = object ? fb_cast(object->type, object->address, type) : NULL;
    if (!address || (call->conversion == FB_EXACT && object->type != type && value != call->self)) {
        fb_expected(call, value, name, type->name);
        return NULL;
    }
    if (changes && object->flags & FB_CONSTANT) {
        fb_fail(call, FB_TYPE_ERROR, "'%s' is constant, and this may change it", name);
        return NULL;
    }
    return !changes || fb_changing(call, object) ? address : NULL;
}

// @helper fb_make_object
/* The object takes over `owned`, the clean-up of its memory. Without one it only refers to it. */
static FB_UNUSED fb_value fb_make_object(fb_call *call, const fb_class *type, const void *address,
                                         fb_cleanup *owned, int flags)
{
    fb_object *object = NULL;
    fb_value value;
    if (call->error) return 0;
    if (!address) return fb_new_nil(call);
    if (!(value = fb_wrap(call, type, &object))) return 0;
    object->address = (void *)address;
    object->flags = flags;
    if (call->locator) object->origin = fb_origin_of(call, fb_unwrap(call, call->self));
    if (owned) {
        object->release = owned->release;
        object->token = owned->ptr;
        owned->release = NULL;
    }
    return value;
}

// @helper fb_constness
/* A part of a constant object is constant too. */
FB_API int fb_constness(fb_call *call, fb_value owner)
{
    const fb_object *object = fb_unwrap(call, owner);
    return object ? object->flags & FB_CONSTANT : 0;
}

// @helper fb_part_of
/* Makes `owner` last as long as `part`. */
static FB_UNUSED fb_value fb_part_of(fb_call *call, fb_value part, fb_value owner)
{
    fb_object *object;
    if (!part || !owner || fb_is_nil(call, part) || fb_is_nil(call, owner)) return part;
    if ((object = fb_unwrap(call, owner)) != NULL) object->flags |= FB_LENT;
    if ((object = fb_unwrap(call, part)) != NULL) object->flags |= FB_PART;
    return fb_keep(call, part, owner) ? part : 0;
}

// @helper fb_for_now
/* Lends an object to a callback. */
FB_API fb_value fb_for_now(fb_call *call, fb_value value)
{
    fb_object *object = value ? fb_unwrap(call, value) : NULL;
    if (!object) return value;
    object->flags |= FB_BRIEF;
    return fb_hold(call, value) && fb_note_use(call, object) ? value : 0;
}

// @helper fb_close
/* Ends an object now, unless something else may still be using its memory. */
static FB_UNUSED int fb_close(fb_call *call)
{
    fb_object *object = fb_unwrap(call, call->self);
    if (!object) return fb_expected(call, call->self, "self", "an object");
    call->started = 1;
    object->flags |= FB_CLOSED;
    if (object->address && object->release && !(object->flags & FB_LENT) && !call->outer) {
        object->address = NULL;
        object->release(object->token);
    }
    return 1;
}

// @helper fb_dynamic_class
/* The class, at or below `type`, that has a type code. */
static FB_UNUSED const fb_class *fb_dynamic_class(const fb_class *type, int code)
{
    if (type->code == code) return type;
    for (const fb_entry *const *unit = fb_module.units; *unit; unit++) {
        for (const fb_entry *entry = *unit; entry->kind != FB_END; entry++) {
            const fb_class *other = (const fb_class *)entry->detail;
            if (entry->kind == FB_CLASS && other->code == code && fb_cast(other, &code, type))
                return other;
        }
    }
    return type;
}

// @helper fb_read_shared
#ifdef __cplusplus
template <typename T>
static int fb_read_shared(fb_call *call, fb_value value, const char *name, const fb_class *type,
                          std::shared_ptr<T> &out)
{
    T *address = static_cast<T *>(fb_read_object(call, value, name, type, 0));
    if (!address) return 0;
    const fb_object *object = fb_unwrap(call, value);
    if (!(object->flags & FB_SHARED))
        return fb_fail(call, FB_TYPE_ERROR, "'%s' must come from a std::shared_ptr", name);
    out = std::shared_ptr<T>(*static_cast<std::shared_ptr<const void> *>(object->token), address);
    return 1;
}
#endif

// @helper fb_make_shared
#ifdef __cplusplus
template <typename T>
static fb_value fb_make_shared(fb_call *call, const fb_class *type, const std::shared_ptr<T> &in)
{
    typedef std::shared_ptr<const void> Holder;
    fb_cleanup *owned = fb_defer(call, fb_delete<Holder>, new Holder(in));
    return fb_make_object(call, type, in.get(), owned, FB_SHARED);
}
#endif

// @helper fb_retain
/* The library keeps a pointer into `value`: in `holder`, or in a variable if there is none. */
static FB_UNUSED int fb_retain(fb_call *call, fb_value holder, fb_value value)
{
    const fb_object *object = fb_unwrap(call, holder);
    fb_object *held = fb_unwrap(call, value);
    fb_object *root = fb_outermost(held);
    fb_value chain;
    if (held) held->flags |= FB_LENT;
    if (root) root->flags |= FB_REACHABLE;
    if (root && !fb_changing(call, root)) return 0;
    if (object && object->release && !(object->flags & FB_PART))
        return fb_keep(call, holder, value);
    if (!object) return fb_stash(call, call->entry, value);
    /* The holder is only a view, which may go long before what it shows. */
    chain = fb_new_record(call);
    if (!fb_set_field(call, chain, "rest", fb_stashed_or_nil(call, call->entry))) return 0;
    return fb_set_field(call, chain, "value", fb_again(call, value))
           && fb_stash(call, call->entry, chain);
}

// @helper fb_lasting
FB_API int fb_lasting(fb_call *call, const char *name, const fb_array *array)
{
    if (array->shared && !array->section) return 1;
    return fb_fail(call, FB_TYPE_ERROR, "the library would keep a pointer into a copy of '%s'",
                   name);
}
