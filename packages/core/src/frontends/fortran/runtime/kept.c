typedef struct {
    void (*function)(void);
    void *context;
} forbind_callback;

/*
 * Gives the number, from 1, of the procedure that stands for a callback: its place in `kept` if it
 * has or can get one, and otherwise one of the `spares` after those.
 */
FORBIND_SHARED int forbind1_keep(forbind_callback *kept, int count, int *spare, int spares,
                                 void (*function)(void), void *context)
{
    static atomic_flag lock = ATOMIC_FLAG_INIT;
    static uint32_t shuffle;
    int at = 0;
    if (!function)
        return count + 1;
    while (atomic_flag_test_and_set_explicit(&lock, memory_order_acquire)) {
    }
    while (at < count && kept[at].function &&
           (kept[at].function != function || kept[at].context != context))
        at++;
    if (at == count) {
        /* Never the last spare, and in no order that a loop of the caller's could fall in with. */
        shuffle = shuffle * 1664525u + 1013904223u;
        *spare = (*spare + 1 + (int)(shuffle >> 16) % (spares - 1)) % spares;
        at += *spare;
    } else if (!kept[at].function) {
        kept[at] = (forbind_callback){function, context};
    }
    atomic_flag_clear_explicit(&lock, memory_order_release);
    return at + 1;
}
