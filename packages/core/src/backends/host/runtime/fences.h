// An array whose size only a comment gives may be overrun. A copy of one has a fence behind it.

// @helper fb_fenced fb_check_fence
enum { FB_FENCE_BYTE = 0xa5, FB_SHORTEST_FENCE = 1 << 10, FB_LONGEST_FENCE = 1 << 24 };

FB_API size_t fb_fence_length(size_t bytes)
{
    if (bytes < FB_SHORTEST_FENCE) return FB_SHORTEST_FENCE;
    return bytes < FB_LONGEST_FENCE ? bytes : (size_t)FB_LONGEST_FENCE;
}

static FB_UNUSED char *fb_fenced(fb_call *call, const void *data, size_t bytes)
{
    char *room = (char *)fb_allocate(call, bytes + fb_fence_length(bytes), 1);
    if (!room) return NULL;
    memset(room + bytes, FB_FENCE_BYTE, fb_fence_length(bytes));
    return (char *)memcpy(room, data, bytes);
}

static FB_UNUSED int fb_check_fence(fb_call *call, const void *data, size_t bytes, const char *text)
{
    const unsigned char *fence = (const unsigned char *)data + bytes;
    if (fence[0] == FB_FENCE_BYTE && !memcmp(fence, fence + 1, fb_fence_length(bytes) - 1))
        return 1;
    return fb_fail(call, FB_ERROR, "%s", text);
}
