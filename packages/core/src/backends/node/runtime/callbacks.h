// Running JavaScript's functions for the library.

// @helper fb_apply
/* Calls the script's function from a callback's body. Several results come in an array. */
static FB_UNUSED int fb_apply(fb_call *call, const fb_value *arguments, int count,
                              fb_value *results, int wanted)
{
    napi_env env = call->host.env;
    napi_value receiver, result;
    bool list = false;
    if (call->error || !fb_ok(call, napi_get_undefined(env, &receiver))) return 0;
    if (!fb_ok(call,
               napi_call_function(env, receiver, call->self, (size_t)count, arguments, &result)))
        return 0;
    if (wanted == 1) results[0] = result;
    if (wanted <= 1) return 1;
    napi_is_array(env, result, &list);
    if (!list && !fb_is_nil(call, result))
        return fb_fail(call, FB_TYPE_ERROR, "the callback must return an Array of %d values",
                       wanted);
    for (int index = 0; index < wanted; index++) {
        if (!(results[index] = list ? fb_item(call, result, (size_t)index) : result)) return 0;
    }
    return 1;
}

// @helper fb_run_callback
static FB_UNUSED void fb_run_callback(fb_call *call, fb_call *inner, fb_body body,
                                      fb_value function, const void *key)
{
    napi_env env = call->host.env;
    napi_handle_scope scope = NULL;
    inner->host = fb_host_of(env, NULL);
    if (fb_ok(inner, napi_open_handle_scope(env, &scope))) {
        fb_review(call);
        inner->self = function ? function : fb_stashed(inner, key);
        if (inner->self) fb_try(inner, body);
        else fb_fail(inner, FB_ERROR,
                     "the library called a callback that this thread never gave it");
        fb_end_loans(inner);
        if (inner->uses) fb_review(inner);
        call->host.scripted = 1;
        if (!inner->error) fb_loans_whole(call);
    }
    fb_end(inner);
    if (scope) napi_close_handle_scope(env, scope);
}
