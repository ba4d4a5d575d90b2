FORBIND_SHARED _Thread_local forbind_keeper *forbind1_keeper;

FORBIND_SHARED forbind_keeper *forbind1_swap_keeper(forbind_keeper *keeper)
{
    forbind_keeper *outer = forbind1_keeper;
    forbind1_keeper = keeper;
    return outer;
}

/* Whether views remain of the allocatable that is being set. With a `handle`, they take it over. */
FORBIND_SHARED bool forbind1_keep_allocation(void *handle)
{
    return forbind1_keeper && forbind1_keeper->take(forbind1_keeper, handle, NULL, 0);
}

/* The same for the parts of the object of `old`, which changes places with that of `blank`. */
FORBIND_SHARED bool forbind1_keep_parts(void *blank, void *old, size_t bytes)
{
    char *object = FORBIND_OBJECT_OF(old), *other = blank ? FORBIND_OBJECT_OF(blank) : NULL;
    for (size_t i = 0; other && i < bytes; i++) {
        char byte = object[i];
        object[i] = other[i];
        other[i] = byte;
    }
    return forbind1_keeper && bytes > 0 &&
           forbind1_keeper->take(forbind1_keeper, blank, object, bytes);
}
