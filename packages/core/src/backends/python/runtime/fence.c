/* An output whose size is only hearsay is written elsewhere first, with a fence behind it. */
enum { FBPY_FENCE_BYTE = 0xa5, FBPY_SHORTEST_FENCE = 1 << 10, FBPY_LONGEST_FENCE = 1 << 24 };

static size_t fbpy_fence_length(size_t bytes)
{
    return Py_MIN(Py_MAX(bytes, (size_t)FBPY_SHORTEST_FENCE), (size_t)FBPY_LONGEST_FENCE);
}

/* Points an array that was just allocated at fenced memory. `home` gets its own address. */
int fbpy_fence(fbpy_frame *frame, fbpy_array *array, void **home)
{
    size_t bytes = (size_t)(array->size * array->itemsize), length = fbpy_fence_length(bytes);
    char *room = (char *)fbpy_buffer(frame, (int64_t)(bytes + length), NULL);
    if (!room) return 0;
    memset(room, 0, bytes);
    memset(room + bytes, FBPY_FENCE_BYTE, length);
    *home = array->data;
    array->data = room;
    return 1;
}

/* Moves what the call wrote back home, and raises `message` if it broke the fence. */
int fbpy_check_fence(fbpy_array *array, void *home, const char *message)
{
    size_t bytes = (size_t)(array->size * array->itemsize), length = fbpy_fence_length(bytes);
    const unsigned char *fence = (const unsigned char *)array->data + bytes;
    array->data = memcpy(home, array->data, bytes);
    if (fence[0] == FBPY_FENCE_BYTE && memcmp(fence, fence + 1, length - 1) == 0) return 1;
    return fbpy_error(PyExc_RuntimeError, "%s", message);
}
