// @helper fb_value fb_host
typedef napi_value fb_value;

typedef struct {
    napi_env env;
    napi_value *arguments, result, only;
    napi_value target; /* The object that `new` made, until a constructor takes it. */
    napi_value subview; /* A result that shares an argument's buffer. */
    struct fb_loan *loans;
    int scripted; /* Whether a getter may have run since the loans were last checked. */
} fb_host;

// @helper fb_host_of
static inline fb_host fb_host_of(napi_env env, napi_value *arguments)
{
    const fb_host host = {env, arguments, NULL, NULL, NULL, NULL, NULL, 0};
    return host;
}

// @helper fb_is_host_error
#define fb_is_host_error() 0
