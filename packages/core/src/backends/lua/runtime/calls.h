// The functions that Lua calls.

// @helper fb_enter
static int fb_protected(lua_State *L)
{
    fb_call *call = fb_running;
    fb_dispatch(call, call->host.body);
    if (call->error != FB_THROWN) return call->error ? 0 : call->host.results;
    lua_settop(L, call->host.thrown);
    return lua_error(L);
}

/* Runs a body, and raises its error only once everything has been freed. */
static int fb_enter(lua_State *L, const fb_entry *entry, fb_body body, int self, int first)
{
    const int top = lua_gettop(L);
    const fb_host host = {L, first, 0, 0, 0, body, NULL};
    int status = LUA_OK;
    fb_call call;
    fb_begin(&call, entry);
    call.host = host;
    call.self = self;
    call.count = top - first + 1;
    if (entry->flags & FB_PLAIN) {
        fb_dispatch(&call, body);
        if (call.error == FB_THROWN) lua_settop(L, call.host.thrown);
    } else {
        lua_pushcfunction(L, fb_protected);
        lua_insert(L, 1);
        status = lua_pcall(L, top, LUA_MULTRET, 0);
    }
    fb_let_go(&call);
    fb_end(&call);
    if (status != LUA_OK || call.error == FB_THROWN) return lua_error(L);
    if (call.error) return luaL_error(L, "%s: %s", entry->name, call.message);
    return call.host.results;
}

// @helper fb_on_function fb_on_method fb_on_new
static int fb_on_function(lua_State *L)
{
    return fb_enter(L, (const fb_entry *)lua_touserdata(L, lua_upvalueindex(1)), fb_select, 0, 1);
}

static int fb_on_method(lua_State *L)
{
    const fb_entry *entry = (const fb_entry *)lua_touserdata(L, lua_upvalueindex(1));
    if (lua_type(L, 1) != LUA_TUSERDATA)
        return luaL_error(L, "%s: call it as object:%s(...)", entry->name, entry->name);
    return fb_enter(L, entry, fb_select, 1, 2);
}

static int fb_on_new(lua_State *L)
{
    const fb_class *type = (const fb_class *)lua_touserdata(L, lua_upvalueindex(1));
    const fb_entry *entry = fb_member(type, FB_CONSTRUCTOR, NULL);
    if (!entry) return luaL_error(L, "%s has no constructor", type->name);
    return fb_enter(L, entry, fb_construct, 0, 2);
}

// @helper fb_on_index fb_on_assign
/* A metatable holds methods as functions, and variables as pointers to their entries. */
static int fb_on_index(lua_State *L)
{
    const fb_entry *entry;
    lua_settop(L, 2);
    if (lua_type(L, 2) != LUA_TSTRING) return 0;
    if (lua_rawget(L, lua_upvalueindex(1)) != LUA_TLIGHTUSERDATA) return 1;
    entry = (const fb_entry *)lua_touserdata(L, 2);
    return fb_enter(L, entry, entry->body, lua_isuserdata(L, 1), 3);
}

static int fb_on_assign(lua_State *L)
{
    const fb_entry *entry;
    lua_settop(L, 3);
    lua_pushvalue(L, 2);
    if (lua_rawget(L, lua_upvalueindex(1)) != LUA_TLIGHTUSERDATA || !lua_isstring(L, 2)) {
        lua_pop(L, 1);
        if (!lua_istable(L, 1))
            return luaL_error(L, "no property '%s'", luaL_tolstring(L, 2, NULL));
        lua_rawset(L, 1);
        return 0;
    }
    entry = (const fb_entry *)lua_touserdata(L, 4);
    lua_pop(L, 1);
    if (entry[1].kind != FB_SETTER) return luaL_error(L, "'%s' is read-only", entry->name);
    return fb_enter(L, entry + 1, entry[1].body, lua_isuserdata(L, 1), 3);
}

// @helper fb_on_collect fb_on_close fb_on_equal
static fb_object *fb_object_at(lua_State *L, int index)
{
    fb_call call;
    call.host.L = L;
    call.error = 0;
    return fb_unwrap(&call, index);
}

/* Whether the collector called the running function, and no script. Older Luas do not tell. */
static int fb_is_collecting(lua_State *L)
{
    lua_Debug running;
    if (LUA_VERSION_RELEASE_NUM < 50404) return 1;
    return lua_getstack(L, 0, &running) && lua_getinfo(L, "n", &running) && running.name
           && strcmp(running.namewhat, "metamethod") == 0 && strcmp(running.name, "__gc") == 0;
}

static int fb_on_collect(lua_State *L)
{
    fb_object *object = fb_object_at(L, 1);
    if (!object) return 0;
    if ((object->flags & FB_LENT || fb_running) && !fb_is_collecting(L)) {
        object->flags |= FB_CLOSED;
        return 0;
    }
    fb_finalize(object);
    object->check = NULL;
    return 0;
}

static int fb_on_close(lua_State *L)
{
    static const fb_entry entry = {FB_METHOD, "", "close", fb_close, 0, 0, FB_PLAIN, NULL, 0};
    return fb_enter(L, &entry, fb_close, 1, 2);
}

static int fb_on_equal(lua_State *L)
{
    const fb_object *a = fb_object_at(L, 1), *b = fb_object_at(L, 2);
    lua_pushboolean(L, a && b && a->address && b->address
                           && (fb_cast(a->type, a->address, b->type) == b->address
                               || fb_cast(b->type, b->address, a->type) == a->address));
    return 1;
}
