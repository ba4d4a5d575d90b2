/* A guard turns Fortran's STOP into a jump back to the caller. Each thread has a stack of them. */
#if defined(__GNUC__) && !defined(_WIN32)
/* Libraries that are linked into one program share one copy, as they share Fortran's STOP. */
#define FORBIND_INTERNAL __attribute__((visibility("hidden")))
#define FORBIND_SHARED __attribute__((weak, visibility("hidden")))
#else
#define FORBIND_INTERNAL
#define FORBIND_SHARED
#endif

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
/* The built-in saves three words, and no library is called. */
typedef void *forbind_jump[5];
#define FORBIND_SAVE(jump) __builtin_setjmp(jump)
#define FORBIND_JUMP(jump) __builtin_longjmp(jump, 1)
#else
#include <setjmp.h>
typedef jmp_buf forbind_jump;
#if defined(__APPLE__)
#define FORBIND_SAVE(jump) _setjmp(jump)
#define FORBIND_JUMP(jump) _longjmp(jump, 1)
#else
#define FORBIND_SAVE(jump) setjmp(jump)
#define FORBIND_JUMP(jump) longjmp(jump, 1)
#endif
#endif

#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__)) && \
    ((defined(__clang__) && __clang_major__ >= 14) || (defined(__GNUC__) && __GNUC__ >= 11))
#define FORBIND_THREAD_ID() __builtin_thread_pointer()
#endif

typedef struct forbind_thread {
    void *id;
    struct forbind_guard *guard;
    struct forbind_frame *frames;
    char message[1024];
} forbind_thread;

typedef struct forbind_guard {
    forbind_jump jump;
    struct forbind_guard *outer;
    forbind_thread *thread;
} forbind_guard;

/* Where a handle's object is. A handle points to a Fortran pointer, which starts with that. */
#define FORBIND_OBJECT_OF(handle) (*(void *const *)(handle))

/*
 * A setter asks its thread's keeper before it frees memory, with a null `handle`, whether views
 * of that remain. If so it asks again, and the keeper then owns `handle`. The memory is that of
 * the allocatable which is set, or of the allocatable parts in the `bytes` at `object`.
 */
typedef struct forbind_keeper {
    int (*take)(struct forbind_keeper *keeper, void *handle, const void *object, size_t bytes);
} forbind_keeper;

#ifdef __cplusplus
extern "C" {
#endif
extern FORBIND_INTERNAL forbind_thread forbind1_first_thread;
FORBIND_INTERNAL forbind_thread *forbind1_thread(void);
FORBIND_INTERNAL void forbind1_abandon(void);
FORBIND_INTERNAL forbind_keeper *forbind1_swap_keeper(forbind_keeper *keeper);
#ifdef __cplusplus
}
#endif

static inline void forbind_guard_push(forbind_guard *guard)
{
#ifdef FORBIND_THREAD_ID
    /* Thread-local storage is slow in a shared library, so the first thread does without. */
    forbind_thread *thread = &forbind1_first_thread;
    if (__builtin_expect(__atomic_load_n(&thread->id, __ATOMIC_RELAXED) != FORBIND_THREAD_ID(), 0))
        thread = forbind1_thread();
#else
    forbind_thread *thread = forbind1_thread();
#endif
    guard->thread = thread;
    guard->outer = thread->guard;
    thread->guard = guard;
}

#define FORBIND_GUARD forbind_guard
#define FORBIND_GUARD_ENTER(g) (forbind_guard_push(&(g)), FORBIND_SAVE((g).jump) == 0)
#define FORBIND_GUARD_LEAVE(g) ((void)((g).thread->guard = (g).outer))
#define FORBIND_GUARD_MESSAGE(g) ((const char *)forbind1_thread()->message)
#define FORBIND_GUARD_ABANDON() forbind1_abandon()
