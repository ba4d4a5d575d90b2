// Lua's values, as the shared conversions see them. Whatever makes a value pushes exactly one.
// Any of these may raise a Lua error, except those on numbers and booleans: see fb_enter.

// @helper fb_argument fb_mark fb_rewind fb_room fb_top
FB_API fb_value fb_argument(fb_call *call, int index) { return call->host.first + index; }
FB_API fb_value fb_top(fb_call *call) { return lua_gettop(call->host.L); }
FB_API int fb_mark(fb_call *call) { return lua_gettop(call->host.L); }
FB_API void fb_rewind(fb_call *call, int mark) { lua_settop(call->host.L, mark); }

FB_API int fb_room(fb_call *call)
{
    return lua_checkstack(call->host.L, 8) || fb_fail(call, FB_ERROR, "the Lua stack is full");
}

// @helper fb_is_nil
FB_API int fb_is_nil(fb_call *call, fb_value value)
{
    return value && lua_isnoneornil(call->host.L, value);
}

// @helper fb_describe
FB_API const char *fb_describe(fb_call *call, fb_value value)
{
    return luaL_typename(call->host.L, value);
}

// @helper fb_length
FB_API size_t fb_length(fb_call *call, fb_value value)
{
    const lua_Integer length = fb_room(call) ? luaL_len(call->host.L, value) : 0;
    return length > 0 ? (size_t)length : 0;
}

// @helper fb_push_contents
/* Pushes the table that holds a table's items: another one, if it is sealed. */
FB_API void fb_push_contents(lua_State *L, int table)
{
    const int type = luaL_getmetafield(L, table, "__sealed");
    if (type == LUA_TTABLE) return;
    if (type != LUA_TNIL) lua_pop(L, 1);
    lua_pushvalue(L, table);
}

// @helper fb_is_bare
#define fb_is_bare(call, record) 1

// @helper fb_kind
static FB_UNUSED int fb_kind(fb_call *call, fb_value value)
{
    lua_State *L = call->host.L;
    const int type = value && fb_room(call) ? lua_type(L, value) : LUA_TTHREAD;
    if (type == LUA_TNIL || type == LUA_TNONE) return FB_IS_NIL;
    if (type == LUA_TFUNCTION) return FB_IS_FUNCTION;
    if (type == LUA_TUSERDATA && luaL_getmetafield(L, value, "__len") != LUA_TNIL) {
        lua_pop(L, 1);
        return FB_IS_LIST;
    }
    if (type != LUA_TTABLE) return FB_IS_OTHER;
    if (fb_length(call, value) > 0) return FB_IS_LIST;
    fb_push_contents(L, value);
    lua_pushnil(L);
    const int filled = lua_next(L, -2);
    lua_pop(L, filled ? 3 : 1);
    return filled ? FB_IS_RECORD : FB_IS_EMPTY;
}

// @helper fb_number
FB_API int fb_number(fb_call *call, fb_value value, fb_numeric *number)
{
    lua_State *L = call->host.L;
    if (!value || lua_type(L, value) != LUA_TNUMBER) return 0;
    if ((number->is_integer = lua_isinteger(L, value)) != 0) {
        const lua_Integer integer = lua_tointeger(L, value);
        number->real = (double)integer;
        number->negative = integer < 0;
        number->magnitude = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
        number->whole = 1;
    } else {
        fb_numeric_of(number, (double)lua_tonumber(L, value));
    }
    return 1;
}

// @helper fb_boolean
FB_API int fb_boolean(fb_call *call, fb_value value, bool *out)
{
    if (!value || !lua_isboolean(call->host.L, value)) return 0;
    *out = lua_toboolean(call->host.L, value) != 0;
    return 1;
}

// @helper fb_text
FB_API int fb_text(fb_call *call, fb_value value, fb_string *out)
{
    if (!value || lua_type(call->host.L, value) != LUA_TSTRING) return 0;
    const char *text = lua_tolstring(call->host.L, value, &out->size);
    if (!(out->text = (char *)fb_allocate(call, out->size, 1))) return 0;
    memcpy(out->text, text, out->size);
    return 1;
}

// @helper fb_pointer
FB_API int fb_pointer(fb_call *call, fb_value value, void **out)
{
    if (!value || !lua_islightuserdata(call->host.L, value)) return 0;
    *out = lua_touserdata(call->host.L, value);
    return 1;
}

// @helper fb_new_nil fb_new_boolean fb_new_integer fb_new_unsigned fb_new_real FB_PUSH
#define FB_PUSH(PUSH) (fb_room(call) ? ((void)(PUSH), fb_top(call)) : 0)

FB_API fb_value fb_new_nil(fb_call *call) { return FB_PUSH(lua_pushnil(call->host.L)); }

FB_API fb_value fb_new_boolean(fb_call *call, bool in)
{
    return FB_PUSH(lua_pushboolean(call->host.L, in));
}

FB_API fb_value fb_new_integer(fb_call *call, int64_t in)
{
    return FB_PUSH(lua_pushinteger(call->host.L, (lua_Integer)in));
}

/* As in string.unpack, a value above math.maxinteger keeps its bits. */
FB_API fb_value fb_new_unsigned(fb_call *call, uint64_t in)
{
    return fb_new_integer(call, (int64_t)in);
}

FB_API fb_value fb_new_real(fb_call *call, double in)
{
    return FB_PUSH(lua_pushnumber(call->host.L, in));
}

// @helper fb_new_record fb_new_text fb_new_pointer fb_new_list
FB_API fb_value fb_new_record(fb_call *call) { return FB_PUSH(lua_newtable(call->host.L)); }

FB_API fb_value fb_new_text(fb_call *call, const char *text, size_t size)
{
    return FB_PUSH(lua_pushlstring(call->host.L, text, size));
}

FB_API fb_value fb_new_pointer(fb_call *call, void *in)
{
    return FB_PUSH(lua_pushlightuserdata(call->host.L, in));
}

FB_API fb_value fb_new_list(fb_call *call, size_t size)
{
    return FB_PUSH(lua_createtable(call->host.L, size < INT_MAX ? (int)size : 0, 0));
}

// @helper fb_item fb_field fb_set_item fb_set_field
FB_API fb_value fb_item(fb_call *call, fb_value list, size_t index)
{
    return FB_PUSH(lua_geti(call->host.L, list, (lua_Integer)index + 1));
}

FB_API fb_value fb_field(fb_call *call, fb_value record, const char *name)
{
    return FB_PUSH(lua_getfield(call->host.L, record, name));
}

/* These two take `item`, which is the last value that was made, off the stack. */
FB_API int fb_set_item(fb_call *call, fb_value list, size_t index, fb_value item)
{
    if (list && item) lua_seti(call->host.L, list, (lua_Integer)index + 1);
    return list && item;
}

FB_API int fb_set_field(fb_call *call, fb_value record, const char *name, fb_value item)
{
    if (record && item) lua_setfield(call->host.L, record, name);
    return record && item;
}

// @helper fb_keys
static FB_UNUSED fb_value fb_keys(fb_call *call, fb_value record)
{
    lua_State *L = call->host.L;
    const fb_value keys = fb_new_list(call, 0);
    lua_Integer count = 0;
    if (!keys) return 0;
    fb_push_contents(L, record);
    for (lua_pushnil(L); lua_next(L, keys + 1); lua_pop(L, 1)) {
        lua_pushvalue(L, -2);
        lua_rawseti(L, keys, ++count);
    }
    lua_pop(L, 1);
    return keys;
}

// @helper fb_seal
static FB_UNUSED int fb_sealed_assign(lua_State *L)
{
    return luaL_error(L, "this table is a copy: assign the whole variable to change it");
}

static FB_UNUSED int fb_sealed_length(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    fb_push_contents(L, 1);
    lua_pushinteger(L, (lua_Integer)lua_rawlen(L, -1));
    return 1;
}

static FB_UNUSED int fb_sealed_next(lua_State *L)
{
    lua_settop(L, 2);
    if (luaL_getmetafield(L, 1, "__sealed") != LUA_TTABLE) return 0;
    lua_insert(L, 2);
    return lua_next(L, 2) ? 2 : 0;
}

static FB_UNUSED int fb_sealed_pairs(lua_State *L)
{
    lua_pushcfunction(L, fb_sealed_next);
    lua_pushvalue(L, 1);
    return 2;
}

/* Replaces a table by one that reads from it, and refuses assignment. */
static FB_UNUSED fb_value fb_seal(fb_call *call, fb_value value)
{
    static const luaL_Reg methods[] = {{"__newindex", fb_sealed_assign},
        {"__len", fb_sealed_length}, {"__pairs", fb_sealed_pairs}, {NULL, NULL}};
    lua_State *L = call->host.L;
    if (!fb_new_record(call)) return 0;
    lua_createtable(L, 0, 5);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, value);
    lua_setfield(L, -2, "__index");
    lua_pushvalue(L, value);
    lua_setfield(L, -2, "__sealed");
    lua_setmetatable(L, -2);
    lua_replace(L, value);
    return value;
}

// @helper fb_packed fb_packed_name fb_new_packed fb_new_section fb_write_section fb_loans_whole
/* Lua has no packed arrays. */
#define fb_packed(call, value, name, array) 0
#define fb_new_packed(call, array) 0
#define fb_packed_name(type) "an array"
#define fb_new_section(call, array, copy, owner) ((void)(owner), copy)
#define fb_write_section(call, array) 1
#define fb_loans_whole(call) 1

// @helper fb_return fb_result fb_pass_only
FB_API int fb_return(fb_call *call, const fb_value *results, int count)
{
    call->host.results = count;
    if (call->error) return 0;
    if (count == 1 && results[0] == fb_top(call)) return 1;
    for (int index = 0; index < count; index++) {
        if (!results[index] || !FB_PUSH(lua_pushvalue(call->host.L, results[index]))) return 0;
    }
    return 1;
}

FB_API fb_value fb_result(fb_call *call) { return fb_top(call) - call->host.results + 1; }

/* Makes a value the call's only argument. */
FB_API int fb_pass_only(fb_call *call, fb_value value)
{
    call->count = 1;
    return (call->host.first = value) != 0;
}

// @helper fb_set_length
FB_API int fb_set_length(fb_call *call, fb_value list, size_t length)
{
    for (size_t index = fb_length(call, list); index > length; index--) {
        if (!fb_set_item(call, list, index - 1, fb_new_nil(call))) return 0;
    }
    return 1;
}

// @helper fb_get_doubles fb_set_doubles
/* Each gives the number of items that it has dealt with. */
FB_API size_t fb_get_doubles(fb_call *call, fb_value list, char *data, size_t stride, size_t count)
{
    lua_State *L = call->host.L;
    size_t index = 0;
    while (index < count && (index % 8 || fb_room(call))) {
        if (lua_geti(L, list, (lua_Integer)index + 1) != LUA_TNUMBER) break;
        *(double *)(void *)(data + index * stride) = (double)lua_tonumber(L, -1);
        if (++index % 8 == 0) lua_pop(L, 8);
    }
    return index;
}

FB_API size_t fb_set_doubles(fb_call *call, fb_value list, const char *data, size_t stride,
                             size_t count)
{
    if (!fb_room(call)) return 0;
    for (size_t index = 0; index < count; index++) {
        lua_pushnumber(call->host.L, *(const double *)(const void *)(data + index * stride));
        lua_seti(call->host.L, list, (lua_Integer)index + 1);
    }
    return count;
}
