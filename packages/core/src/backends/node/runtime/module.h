// The functions that JavaScript calls, and the objects that hold them.

// @helper fb_enter
static napi_value fb_leave(fb_call *call)
{
    napi_env env = call->host.env;
    char text[sizeof call->message + 128];
    if (!(call->entry->flags & FB_INERT)) fb_review(call);
    fb_end(call);
    if (!call->error) return call->host.result;
    if (call->error == FB_THROWN) return NULL;
    snprintf(text, sizeof text, "%.100s: %s", call->entry->name, call->message);
    if (call->error == FB_TYPE_ERROR) napi_throw_type_error(env, NULL, text);
    else if (call->error == FB_RANGE_ERROR) napi_throw_range_error(env, NULL, text);
    else napi_throw_error(env, NULL, text);
    return NULL;
}

/* Starts a call, and gives the data of the function that was called. */
static void *fb_enter(fb_call *call, napi_env env, napi_callback_info info, napi_value *room,
                      size_t size)
{
    size_t count = size;
    void *data = NULL;
    fb_begin(call, NULL);
    call->host = fb_host_of(env, room);
    napi_get_cb_info(env, info, &count, room, &call->self, &data);
    if (count > size) {
        call->host.arguments = (napi_value *)fb_allocate(call, count, sizeof *room);
        if (call->host.arguments)
            napi_get_cb_info(env, info, &count, call->host.arguments, NULL, NULL);
    }
    call->count = (int)count;
    return data;
}

// @helper fb_on_call fb_on_set fb_on_new
static napi_value fb_on_call(napi_env env, napi_callback_info info)
{
    napi_value room[8];
    fb_call call;
    call.entry = (const fb_entry *)fb_enter(&call, env, info, room, 8);
    if (!call.error) fb_dispatch(&call, fb_select);
    return fb_leave(&call);
}

static napi_value fb_on_set(napi_env env, napi_callback_info info)
{
    napi_value room[1];
    fb_call call;
    call.entry = (const fb_entry *)fb_enter(&call, env, info, room, 1);
    if (call.entry[1].kind != FB_SETTER) fb_fail(&call, FB_TYPE_ERROR, "it is read-only");
    else if (!call.error) fb_dispatch(&call, (++call.entry)->body);
    return fb_leave(&call);
}

static napi_value fb_on_new(napi_env env, napi_callback_info info)
{
    napi_value room[8], target = NULL;
    fb_call call;
    if (fb_instance_of(env)->adopting) return NULL;
    const fb_class *type = (const fb_class *)fb_enter(&call, env, info, room, 8);
    const fb_entry *constructor = fb_member(type, FB_CONSTRUCTOR, NULL);
    const fb_entry missing = {FB_CONSTRUCTOR, "", type->name, NULL, 0, 0, 0, NULL, 0};
    call.entry = constructor ? constructor : &missing;
    call.host.target = call.self;
    napi_get_new_target(env, info, &target);
    if (!constructor) fb_fail(&call, FB_TYPE_ERROR, "it has no constructor");
    else if (!target) fb_fail(&call, FB_TYPE_ERROR, "call it with 'new'");
    else if (!call.error) fb_dispatch(&call, fb_construct);
    if (call.host.target) fb_fail(&call, FB_ERROR, "the library gave no object");
    return fb_leave(&call);
}

// @helper fb_open
static void fb_on_unload(napi_env env, void *data, void *hint)
{
    fb_instance *instance = (fb_instance *)data;
    (void)hint;
    for (size_t bucket = 0; bucket < sizeof instance->kept / sizeof *instance->kept; bucket++) {
        for (fb_kept *kept = instance->kept[bucket], *next; kept; kept = next) {
            next = kept->next;
            if (kept->value) napi_delete_reference(env, kept->value);
            free(kept);
        }
    }
    while (instance->variables) fb_unwatch(env, &instance->variables);
    while (instance->parts) fb_unwatch(env, &instance->parts);
    free(instance);
}

/* Defines a property from a value, or else from a function's or variable's entry. */
static void fb_define(fb_call *call, napi_value object, const char *name, const fb_entry *entry,
                      napi_value value)
{
    const int attributes = entry->kind == FB_NUMBER   ? napi_enumerable
                           : entry->kind == FB_METHOD ? napi_default_method
                                                      : napi_default_jsproperty;
    napi_property_descriptor property = {
        name, NULL, NULL, NULL, NULL, value, (napi_property_attributes)attributes, (void *)entry};
    if (entry->kind == FB_VARIABLE) {
        property.getter = fb_on_call;
        property.setter = fb_on_set;
    } else if (!value) {
        fb_ok(call, napi_create_function(call->host.env, entry->name, NAPI_AUTO_LENGTH, fb_on_call,
                                         (void *)entry, &property.value));
    }
    fb_ok(call, napi_define_properties(call->host.env, object, 1, &property));
}

static void fb_add_members(fb_call *call, napi_value prototype, const fb_class *type)
{
    int bases = 0;
    while (type->bases && type->bases[bases].type) bases++;
    while (bases > 0) fb_add_members(call, prototype, type->bases[--bases].type);
    for (const fb_entry *entry = type->members; entry->kind != FB_END; entry++) {
        if (entry->kind == FB_VARIABLE || entry->kind == FB_METHOD)
            fb_define(call, prototype, entry->name, entry, NULL);
    }
}

static napi_value fb_global(fb_call *call, const char *object, const char *name)
{
    napi_value global = NULL;
    napi_get_global(call->host.env, &global);
    return fb_field(call, fb_field(call, global, object), name);
}

/* A class's constructor. It inherits from its first base, and copies the members of the others. */
static napi_value fb_constructor(fb_call *call, const fb_class *type)
{
    static const fb_entry close = {FB_METHOD, "", "dispose", fb_close, 0, 0, 0, NULL, 0};
    napi_env env = call->host.env;
    napi_value constructor = fb_stashed(call, type), prototype;
    napi_property_descriptor dispose = {
        NULL, NULL, fb_on_call, NULL, NULL, NULL, napi_default_method, (void *)&close};
    if (constructor) return constructor;
    if (!fb_ok(call, napi_define_class(env, type->name, NAPI_AUTO_LENGTH, fb_on_new, (void *)type,
                                       0, NULL, &constructor)))
        return NULL;
    fb_stash(call, type, constructor);
    prototype = fb_field(call, constructor, "prototype");
    fb_add_members(call, prototype, type);
    dispose.name = fb_global(call, "Symbol", "dispose");
    if (!fb_is_nil(call, dispose.name))
        fb_ok(call, napi_define_properties(env, prototype, 1, &dispose));
    if (type->bases && type->bases->type) {
        const napi_value base = fb_constructor(call, type->bases->type);
        const napi_value inherit = fb_global(call, "Object", "setPrototypeOf");
        const napi_value pairs[] =
            {constructor, base, prototype, fb_field(call, base, "prototype")};
        if (!call->error) fb_ok(call, napi_call_function(env, base, inherit, 2, pairs, NULL));
        if (!call->error) fb_ok(call, napi_call_function(env, base, inherit, 2, pairs + 2, NULL));
    }
    return constructor;
}

/* The object at a dotted path. Those that are missing are made. */
static napi_value fb_scope(fb_call *call, napi_value scope, const char *path)
{
    napi_env env = call->host.env;
    while (*path && !call->error) {
        const size_t length = strcspn(path, ".");
        napi_property_descriptor inner = {
            NULL, fb_new_text(call, path, length), NULL, NULL, NULL, NULL, napi_default_jsproperty,
            NULL};
        bool found = false;
        napi_has_own_property(env, scope, inner.name, &found);
        if (found) {
            fb_ok(call, napi_get_property(env, scope, inner.name, &inner.value));
        } else {
            inner.value = fb_new_record(call);
            fb_ok(call, napi_define_properties(env, scope, 1, &inner));
        }
        scope = inner.value;
        path += length + (path[length] == '.');
    }
    return scope;
}

/* Gives `entry` the name and scope of `place`, which is the entry itself or an alias of it. */
static void fb_install(fb_call *call, napi_value exports, const fb_entry *place,
                       const fb_entry *entry)
{
    napi_value value = NULL;
    if (!entry || entry->kind == FB_OVERLOAD || entry->kind == FB_SETTER) return;
    if (entry->flags & FB_UNSIGNED) value = fb_new_unsigned(call, (uint64_t)entry->number);
    else if (entry->kind == FB_NUMBER) value = fb_new_integer(call, entry->number);
    if (entry->kind == FB_CLASS) value = fb_constructor(call, (const fb_class *)entry->detail);
    if (entry->kind == FB_SCOPE)
        value = fb_scope(call, fb_scope(call, exports, entry->scope), entry->name);
    if (!call->error)
        fb_define(call, fb_scope(call, exports, place->scope), place->name, entry, value);
}

static napi_value fb_open(napi_env env, napi_value exports)
{
    static const fb_entry loading = {FB_FUNCTION, "", "loading the addon", NULL, 0, 0, 0, NULL, 0};
    fb_instance *instance = (fb_instance *)calloc(1, sizeof *instance);
    fb_call call;
    fb_begin(&call, &loading);
    call.host = fb_host_of(env, NULL);
    call.host.result = exports;
    if (!instance) fb_fail(&call, FB_RANGE_ERROR, "not enough memory");
    else fb_ok(&call, napi_set_instance_data(env, instance, fb_on_unload, NULL));
    fb_index index = {NULL, fb_index_size()};
    index.slots = (const fb_entry **)fb_allocate(&call, index.size, sizeof *index.slots);
    for (int aliases = 0; aliases <= 1; aliases++) {
        for (const fb_entry *const *unit = fb_module.units; *unit; unit++) {
            for (const fb_entry *entry = *unit; entry->kind != FB_END && !call.error; entry++) {
                if (aliases != (entry->kind == FB_ALIAS)) continue;
                if (!aliases) fb_index_entry(index, entry);
                fb_install(&call, exports, entry, aliases ? fb_aliased(index, entry) : entry);
            }
        }
    }
    return fb_leave(&call);
}
