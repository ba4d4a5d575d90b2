// The tables that a module is made of.

// @helper fb_open
static void fb_set_closure(lua_State *L, int table, const char *name, lua_CFunction function)
{
    lua_pushcclosure(L, function, 1);
    lua_pushstring(L, name);
    lua_insert(L, -2);
    lua_rawset(L, table);
}

static int fb_push_accessors(lua_State *L)
{
    lua_newtable(L);
    const int accessors = lua_gettop(L);
    lua_pushvalue(L, accessors);
    fb_set_closure(L, accessors, "__index", fb_on_index);
    lua_pushvalue(L, accessors);
    fb_set_closure(L, accessors, "__newindex", fb_on_assign);
    return accessors;
}

static void fb_add_members(lua_State *L, int metatable, const fb_class *type)
{
    int bases = 0;
    while (type->bases && type->bases[bases].type) bases++;
    while (bases > 0) fb_add_members(L, metatable, type->bases[--bases].type);
    for (const fb_entry *entry = type->members; entry->kind != FB_END; entry++) {
        if (entry->kind != FB_VARIABLE && entry->kind != FB_METHOD && entry->kind != FB_FUNCTION)
            continue;
        lua_pushlightuserdata(L, (void *)entry);
        if (entry->kind == FB_VARIABLE) lua_setfield(L, metatable, entry->name);
        else fb_set_closure(L, metatable, entry->name,
                            entry->kind == FB_METHOD ? fb_on_method : fb_on_function);
    }
}

/* Pushes the table that makes instances when called. Their metatable goes in the registry. */
static void fb_push_class(lua_State *L, const fb_class *type)
{
    static const luaL_Reg common[] = {
        {"__gc", fb_on_collect}, {"__close", fb_on_close}, {"__eq", fb_on_equal}, {NULL, NULL}};
    const int metatable = fb_push_accessors(L);
    luaL_setfuncs(L, common, 0);
    lua_pushstring(L, type->name);
    lua_setfield(L, metatable, "__name");
    lua_pushlightuserdata(L, (void *)type);
    lua_rawsetp(L, metatable, &fb_module);
    fb_add_members(L, metatable, type);
    lua_rawsetp(L, LUA_REGISTRYINDEX, type);
    lua_newtable(L);
    const int accessors = fb_push_accessors(L);
    lua_pushlightuserdata(L, (void *)type);
    fb_set_closure(L, accessors, "__call", fb_on_new);
    lua_setmetatable(L, -2);
}

/* Pushes the table at a dotted path, and makes those that are missing. */
static void fb_push_scope(lua_State *L, int module, const char *path)
{
    lua_pushvalue(L, module);
    while (*path) {
        const size_t length = strcspn(path, ".");
        lua_pushlstring(L, path, length);
        if (lua_rawget(L, -2) != LUA_TTABLE) {
            lua_pop(L, 1);
            lua_newtable(L);
            lua_pushlstring(L, path, length);
            lua_pushvalue(L, -2);
            lua_rawset(L, -4);
        }
        lua_remove(L, -2);
        path += length + (path[length] == '.');
    }
}

/* Gives `entry` the name and scope of `place`, which is the entry itself or an alias of it. */
static void fb_install(lua_State *L, int module, const fb_entry *place, const fb_entry *entry)
{
    if (!entry || entry->kind == FB_OVERLOAD || entry->kind == FB_SETTER) return;
    fb_push_scope(L, module, place->scope);
    if (entry->kind == FB_VARIABLE && !lua_getmetatable(L, -1)) {
        lua_pushvalue(L, fb_push_accessors(L));
        lua_setmetatable(L, -3);
    }
    lua_pushstring(L, place->name);
    if (entry->kind == FB_VARIABLE || entry->kind == FB_FUNCTION) {
        lua_pushlightuserdata(L, (void *)entry);
        if (entry->kind == FB_FUNCTION) lua_pushcclosure(L, fb_on_function, 1);
    } else if (entry->kind == FB_NUMBER) {
        lua_pushinteger(L, entry->number);
    } else if (entry->kind == FB_CLASS && place == entry) {
        fb_push_class(L, (const fb_class *)entry->detail);
    } else {
        fb_push_scope(L, module, entry->scope);
        fb_push_scope(L, lua_gettop(L), entry->name);
        lua_remove(L, -2);
    }
    lua_rawset(L, -3);
    lua_settop(L, module);
}

/* Pushes the module's table. */
static void fb_open(lua_State *L)
{
    static const char *const operations[] = {"__len", "__index", "__newindex"};
    luaL_checkversion(L);
    fb_index index = {NULL, fb_index_size()};
    const size_t bytes = index.size * sizeof *index.slots;
    index.slots = (const fb_entry **)memset(lua_newuserdatauv(L, bytes, 0), 0, bytes);
    lua_newtable(L);
    const int module = lua_gettop(L);
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &fb_module) == LUA_TNIL) {
        lua_newtable(L);
        for (int operands = 1; operands <= 3; operands++) {
            lua_pushinteger(L, operands);
            fb_set_closure(L, module + 2, operations[operands - 1], fb_on_view);
        }
        lua_rawsetp(L, LUA_REGISTRYINDEX, &fb_module);
    }
    lua_settop(L, module);
    for (int aliases = 0; aliases <= 1; aliases++) {
        for (const fb_entry *const *unit = fb_module.units; *unit; unit++) {
            for (const fb_entry *entry = *unit; entry->kind != FB_END; entry++) {
                if (aliases != (entry->kind == FB_ALIAS)) continue;
                if (!aliases) fb_index_entry(index, entry);
                fb_install(L, module, entry, aliases ? fb_aliased(index, entry) : entry);
            }
        }
    }
    lua_remove(L, module - 1);
}

// @helper FB_EXPORT
#if defined(_WIN32)
#define FB_VISIBLE __declspec(dllexport)
#elif defined(__GNUC__)
#define FB_VISIBLE __attribute__((visibility("default")))
#else
#define FB_VISIBLE
#endif
#ifdef __cplusplus
#define FB_EXPORT extern "C" FB_VISIBLE
#else
#define FB_EXPORT FB_VISIBLE
#endif

// @helper fb_extend
/* Gives a class's metatable the name by which splicers know it, and their own methods. */
static void fb_extend(lua_State *L, const fb_class *type, const char *name, size_t size,
                      const luaL_Reg *methods)
{
    lua_rawgetp(L, LUA_REGISTRYINDEX, type);
    luaL_setfuncs(L, methods, 0);
    lua_pushinteger(L, (lua_Integer)size);
    lua_rawsetp(L, -2, type);
    lua_setfield(L, LUA_REGISTRYINDEX, name);
}

// @helper fb_flatten
/* Shroud puts the functions and classes of every namespace in the module's own table. */
static void fb_flatten(lua_State *L, const char *scope, const char *name)
{
    const int module = lua_gettop(L);
    lua_pushstring(L, name);
    if (lua_rawget(L, module) == LUA_TNIL) {
        fb_push_scope(L, module, scope);
        lua_pushstring(L, name);
        lua_getfield(L, -2, name);
        lua_rawset(L, module);
    }
    lua_settop(L, module);
}
