// Objects, views and callbacks in Lua. The registry maps each class to its metatable.

// @helper fb_unwrap
static FB_UNUSED fb_object *fb_unwrap(fb_call *call, fb_value value)
{
    lua_State *L = call->host.L;
    fb_object *object;
    const fb_class *type;
    if (!value || lua_type(L, value) != LUA_TUSERDATA) return NULL;
    if (!fb_room(call) || !lua_getmetatable(L, value)) return NULL;
    lua_rawgetp(L, -1, &fb_module);
    type = (const fb_class *)lua_touserdata(L, -1);
    lua_pop(L, 2);
    if (!type || lua_rawlen(L, value) < sizeof *object) return NULL;
    object = (fb_object *)lua_touserdata(L, value);
    if (object->check != object || object->type != type) {
        /* Code from a splicer made it, and set nothing but its address. */
        const fb_object adopted = {object->address, type, NULL, NULL, object, 0, {NULL, NULL, 0}};
        *object = adopted;
    }
    return object;
}

// @helper fb_wrap
static FB_UNUSED fb_value fb_wrap(fb_call *call, const fb_class *type, fb_object **out)
{
    lua_State *L = call->host.L;
    size_t size = sizeof **out;
    if (!fb_room(call)) return 0;
    lua_rawgetp(L, LUA_REGISTRYINDEX, type);
    /* A splicer may have added members of its own. */
    if (lua_rawgetp(L, -1, type) == LUA_TNUMBER) size = (size_t)lua_tointeger(L, -1);
    lua_pop(L, 1);
    *out = (fb_object *)memset(lua_newuserdatauv(L, size, 1), 0, size);
    (*out)->type = type;
    (*out)->check = *out;
    lua_insert(L, -2);
    lua_setmetatable(L, -2);
    return fb_top(call);
}

// @helper fb_keep
static FB_UNUSED int fb_keep(fb_call *call, fb_value part, fb_value owner)
{
    lua_State *L = call->host.L;
    if (!fb_unwrap(call, part)) return !call->error;
    lua_createtable(L, 2, 0);
    lua_pushvalue(L, owner);
    lua_rawseti(L, -2, 1);
    lua_getiuservalue(L, part, 1);
    lua_rawseti(L, -2, 2);
    lua_setiuservalue(L, part, 1);
    return 1;
}

// @helper fb_changing
/* Views find their memory anew at each access, so nothing need hear of a change. */
#define fb_changing(call, object) 1

// @helper fb_hold fb_let_go
/* Keeps a value from the collector until the call ends, where the stack may not. */
static FB_UNUSED int fb_hold(fb_call *call, fb_value value)
{
    lua_State *L = call->host.L;
    if (!fb_room(call)) return 0;
    if (call->host.holds == 0) {
        lua_newtable(L);
        lua_rawsetp(L, LUA_REGISTRYINDEX, call);
    }
    lua_rawgetp(L, LUA_REGISTRYINDEX, call);
    lua_pushvalue(L, value);
    lua_rawseti(L, -2, ++call->host.holds);
    lua_pop(L, 1);
    return 1;
}

FB_API void fb_let_go(fb_call *call)
{
    if (call->host.holds == 0 || !lua_checkstack(call->host.L, 1)) return;
    lua_pushnil(call->host.L);
    lua_rawsetp(call->host.L, LUA_REGISTRYINDEX, call);
}

// @helper fb_view fb_push_view
/* An array variable, or a row of one. It asks for the address anew at each access. */
typedef struct {
    const fb_entry *variable;
    int constant, depth;
    size_t indices[FB_MAX_RANK];
} fb_view;

static FB_UNUSED fb_value fb_push_view(fb_call *call, const fb_view *view)
{
    lua_State *L = call->host.L;
    if (!fb_room(call)) return 0;
    *(fb_view *)lua_newuserdatauv(L, sizeof *view, 1) = *view;
    lua_rawgetp(L, LUA_REGISTRYINDEX, &fb_module);
    lua_setmetatable(L, -2);
    if (call->self) {
        lua_pushvalue(L, call->self);
        lua_setiuservalue(L, -2, 1);
    }
    return fb_top(call);
}

// @helper fb_new_view
static FB_UNUSED fb_value fb_new_view(fb_call *call, fb_array *array, int constant, fb_value owner)
{
    const fb_view view = {call->entry, constant, 0, {0}};
    (void)owner;
    if (call->entry->kind != FB_VARIABLE || array->rank == 0) return 0;
    if (!call->host.probe) return fb_push_view(call, &view);
    *call->host.probe = *array;
    return fb_new_nil(call);
}

// @helper fb_stash
FB_API int fb_stash(fb_call *call, const void *key, fb_value value)
{
    if (!FB_PUSH(lua_pushvalue(call->host.L, value))) return 0;
    lua_rawsetp(call->host.L, LUA_REGISTRYINDEX, key);
    return 1;
}

// @helper fb_is_stashed
FB_API int fb_is_stashed(fb_call *call, const void *key, fb_value value)
{
    if (!FB_PUSH(lua_rawgetp(call->host.L, LUA_REGISTRYINDEX, key))) return 0;
    const int same = lua_rawequal(call->host.L, -1, value);
    lua_pop(call->host.L, 1);
    return same;
}

// @helper fb_apply
/* Calls the script's function from a callback's body. */
static FB_UNUSED int fb_apply(fb_call *call, const fb_value *arguments, int count,
                              fb_value *results, int wanted)
{
    lua_State *L = call->host.L;
    const int top = fb_top(call);
    if (call->error) return 0;
    luaL_checkstack(L, count + wanted + 2, NULL);
    lua_pushvalue(L, call->self);
    for (int index = 0; index < count; index++) lua_pushvalue(L, arguments[index]);
    lua_call(L, count, wanted + 1);
    /* Old Fortran does not say which arguments are outputs, so a value could be lost here. */
    if (!lua_isnil(L, -1))
        return fb_fail(call, FB_TYPE_ERROR, "the callback must return %d values, not more", wanted);
    for (int index = 0; index < wanted; index++) results[index] = top + 1 + index;
    return 1;
}

// @helper fb_run_callback
static FB_UNUSED int fb_protected_callback(lua_State *L)
{
    fb_call *call = fb_running;
    call->self = 1;
    if (lua_isfunction(L, 1)) fb_try(call, call->host.body);
    else fb_fail(call, FB_ERROR, "the library called a callback that this Lua state never gave it");
    return 0;
}

/* No Lua error may jump over the library's frames, so all of the body is protected. */
static FB_UNUSED void fb_run_callback(fb_call *call, fb_call *inner, fb_body body,
                                      fb_value function, const void *key)
{
    lua_State *L = call->host.L;
    const fb_host host = {L, 0, 0, 0, 0, body, NULL};
    inner->host = host;
    if (fb_room(call)) {
        lua_pushcfunction(L, fb_protected_callback);
        if (function) lua_pushvalue(L, function);
        else lua_rawgetp(L, LUA_REGISTRYINDEX, key);
        if (lua_pcall(L, 1, 0, 0) != LUA_OK) {
            call->error = FB_THROWN;
            call->host.thrown = fb_top(call);
        }
    }
    fb_end_loans(inner);
    fb_let_go(inner);
    fb_end(inner);
}

// @helper fb_stashed_or_nil fb_again
FB_API fb_value fb_stashed_or_nil(fb_call *call, const void *key)
{
    return FB_PUSH(lua_rawgetp(call->host.L, LUA_REGISTRYINDEX, key));
}

FB_API fb_value fb_again(fb_call *call, fb_value value)
{
    return FB_PUSH(lua_pushvalue(call->host.L, value));
}
