// Access to an array variable through its view.

// @helper fb_on_view
/* Asks the variable for its array, and gives the address of the part that a view shows. */
static char *fb_follow(fb_call *call, const fb_view *view, fb_array *array)
{
    *array = fb_array_of(NULL, 0, FB_ROWS);
    call->host.probe = array;
    if (!view->variable->body(call)) return NULL;
    char *data = (char *)array->data;
    for (int axis = 0; data && axis < view->depth; axis++) {
        if (view->indices[axis] >= array->shape[axis]) data = NULL;
        else data += view->indices[axis] * fb_stride(array, axis);
    }
    if (!data) fb_fail(call, FB_ERROR, "this part of the array no longer exists");
    return data;
}

/* Assigns a table to a row or an element, all of it or nothing. */
static int fb_assign_part(fb_call *call, const fb_view *view, fb_array *array, fb_value value)
{
    const size_t size = array->type->size, *shape = array->shape + view->depth;
    fb_array part = fb_array_of(array->type, array->rank - view->depth, array->order);
    const size_t shape_bytes = (size_t)part.rank * sizeof *shape;
    memcpy(part.shape, shape, shape_bytes);
    if (!fb_reserve(call, &part)) return 0;
    if (!fb_gather(call, value, call->entry->name, &part, 0, (char *)part.data)) return 0;
    /* Reading a table can run Lua code, and that can reallocate the array. */
    char *data = fb_follow(call, view, array);
    if (!data || memcmp(part.shape, shape, shape_bytes) != 0)
        return fb_fail(call, FB_ERROR, "this part of the array no longer exists");
    const size_t step = array->order == FB_COLUMNS ? fb_stride(array, view->depth) : size;
    for (size_t index = 0; index < part.size; index++)
        memcpy(data + index * step, (const char *)part.data + index * size, size);
    return fb_return(call, NULL, 0);
}

/* The stack holds the owner, the view, and then nothing, an index, or an index and a value. */
static int fb_access_view(fb_call *call)
{
    lua_State *L = call->host.L;
    fb_view view = *(const fb_view *)lua_touserdata(L, 2);
    fb_array array;
    const int count = call->count;
    int whole = 0;
    const lua_Integer index =
        count && lua_type(L, 3) == LUA_TNUMBER ? lua_tointegerx(L, 3, &whole) : 0;
    fb_value result;
    char *data = fb_follow(call, &view, &array);
    if (!data) return 0;
    if (count == 0) {
        result = fb_new_unsigned(call, array.shape[view.depth]);
    } else if (!whole || index < 1 || (size_t)index > array.shape[view.depth]) {
        if (count == 2) return fb_fail(call, FB_RANGE_ERROR, "the index is out of range");
        result = fb_new_nil(call);
    } else {
        data += (size_t)(index - 1) * fb_stride(&array, view.depth);
        view.indices[view.depth++] = (size_t)(index - 1);
        if (count == 2) {
            if (view.constant) return fb_fail(call, FB_TYPE_ERROR, "it is read-only");
            if (view.depth < array.rank || lua_istable(L, 4))
                return fb_assign_part(call, &view, &array, 4);
            return array.type->read(call, 4, call->entry->name, data);
        }
        result = view.depth < array.rank ? fb_push_view(call, &view) : array.type->make(call, data);
    }
    return fb_return(call, &result, 1);
}

/* Its upvalue is the number of operands. */
static int fb_on_view(lua_State *L)
{
    const fb_view *view = (const fb_view *)lua_touserdata(L, 1);
    lua_settop(L, (int)lua_tointeger(L, lua_upvalueindex(1)));
    lua_rawgetp(L, LUA_REGISTRYINDEX, &fb_module);
    luaL_argcheck(L, view && lua_getmetatable(L, 1) && lua_rawequal(L, -1, -2), 1,
                  "array expected");
    lua_pop(L, 2);
    const int owned = lua_getiuservalue(L, 1, 1) != LUA_TNIL;
    lua_insert(L, 1);
    return fb_enter(L, view->variable, fb_access_view, owned, 3);
}
