// @helper fb_value fb_host
struct fb_call;
struct fb_array;

/* An index in the stack of the running function. */
typedef int fb_value;

typedef struct {
    lua_State *L;
    int first, results, thrown, holds;
    int (*body)(struct fb_call *call);
    struct fb_array *probe;
} fb_host;

// @helper fb_is_host_error
#if defined(__cplusplus) && defined(__GNUC__)
#include <cxxabi.h>

/* A Lua that was compiled as C++ throws its errors, and must catch them itself. */
static inline bool fb_is_host_error()
{
    const std::type_info *type = abi::__cxa_current_exception_type();
    return type && strstr(type->name(), "lua_longjmp");
}
#else
#define fb_is_host_error() 0
#endif
