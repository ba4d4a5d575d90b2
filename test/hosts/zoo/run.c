/* Runs check.lua in whichever Lua it is linked with. */
#include <lauxlib.h>
#include <lualib.h>

int main(void)
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    return luaL_dofile(L, "check.lua");
}
