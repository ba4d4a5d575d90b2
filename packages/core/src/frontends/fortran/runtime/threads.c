/* One callback that a running call was given. It lives on the stack of the shim. */
typedef struct forbind_frame {
    void (*function)(void);
    void *context;
    int64_t key;
    forbind_guard *guard;
    struct forbind_frame *outer;
    struct forbind_frame *next;
} forbind_frame;

FORBIND_SHARED forbind_thread forbind1_first_thread;
FORBIND_SHARED _Thread_local forbind_thread forbind1_other_thread;
FORBIND_SHARED atomic_bool forbind1_guards_used;

/* The frames of all threads, for threads that the library starts itself. */
FORBIND_SHARED forbind_frame *forbind1_all_frames;
FORBIND_SHARED atomic_flag forbind1_frames_lock = ATOMIC_FLAG_INIT;

static forbind_thread *this_thread(void)
{
#ifdef FORBIND_THREAD_ID
    void *first = __atomic_load_n(&forbind1_first_thread.id, __ATOMIC_RELAXED);
    if (first == FORBIND_THREAD_ID() ||
        (!first && __atomic_compare_exchange_n(&forbind1_first_thread.id, &first,
                                               FORBIND_THREAD_ID(), false, __ATOMIC_RELAXED,
                                               __ATOMIC_RELAXED)))
        return &forbind1_first_thread;
#endif
    return &forbind1_other_thread;
}

/* A STOP in another shared library cannot be caught, but it must not pass for success. */
static void refuse_quiet_exit(void)
{
    forbind_thread *thread = this_thread();
    if (!thread->guard)
        return;
    thread->guard = NULL;
    fputs("error: the program was ended during a call to a Fortran library\n", stderr);
#ifdef __GLIBC__
    exit(EXIT_FAILURE); /* The remaining handlers still run, and flush Fortran's files. */
#else
    fflush(NULL);
    _Exit(EXIT_FAILURE);
#endif
}

FORBIND_SHARED forbind_thread *forbind1_thread(void)
{
    if (!atomic_load_explicit(&forbind1_guards_used, memory_order_relaxed) &&
        !atomic_exchange(&forbind1_guards_used, true))
        atexit(refuse_quiet_exit);
    return this_thread();
}

static void lock_frames(void)
{
    while (atomic_flag_test_and_set_explicit(&forbind1_frames_lock, memory_order_acquire)) {
    }
}

static void unlock_frames(void)
{
    atomic_flag_clear_explicit(&forbind1_frames_lock, memory_order_release);
}

FORBIND_SHARED void forbind1_push_frame(forbind_frame *frame, int64_t key, void (*function)(void),
                                        void *context)
{
    forbind_thread *thread = this_thread();
    *frame = (forbind_frame){function, context, key, thread->guard, thread->frames, NULL};
    thread->frames = frame;
    lock_frames();
    frame->next = forbind1_all_frames;
    forbind1_all_frames = frame;
    unlock_frames();
}

FORBIND_SHARED void forbind1_pop_frame(void)
{
    forbind_thread *thread = this_thread();
    forbind_frame *frame = thread->frames;
    forbind_frame **link = &forbind1_all_frames;
    thread->frames = frame->outer;
    lock_frames();
    while (*link != frame)
        link = &(*link)->next;
    *link = frame->next;
    unlock_frames();
}

FORBIND_SHARED void forbind1_abandon(void)
{
    forbind_thread *thread = this_thread();
    forbind_guard *guard = thread->guard;
    if (!guard)
        return;
    while (thread->frames && thread->frames->guard == guard)
        forbind1_pop_frame();
    thread->guard = guard->outer;
    FORBIND_JUMP(guard->jump);
}

/* Jumps to the innermost guard. Without one, it ends the program as Fortran would. */
static _Noreturn void stop(int status, bool quiet, const char *prefix, const char *text,
                           size_t length)
{
    forbind_thread *thread = this_thread();
    size_t room = sizeof thread->message - strlen(prefix) - 2;
    if (length > room) {
        for (length = room; length > 0 && (text[length] & 0xc0) == 0x80;)
            length--;
    }
    snprintf(thread->message, sizeof thread->message, "%s%s%.*s", prefix, length ? " " : "",
             (int)length, length ? text : "");
    forbind1_abandon();
    if (status == 0 && atomic_load(&forbind1_guards_used))
        status = EXIT_FAILURE;
    if (!quiet && (status != 0 || length > 0))
        fprintf(stderr, "%s\n", thread->message);
    exit(status);
}

FORBIND_SHARED void forbind1_fail(const char *text, size_t length)
{
    stop(EXIT_FAILURE, false, "error:", text, length);
}

FORBIND_SHARED void forbind1_find_frame(int64_t key, void (**function)(void), void **context)
{
    const char *problem = "a callback was called after the call that was given it had returned; "
                          "an argument keeps only the first 32 different functions that it gets";
    forbind_frame *found = this_thread()->frames;
    while (found && found->key != key)
        found = found->outer;
    if (found) {
        *function = found->function;
        *context = found->context;
        return;
    }
    /* A thread that the library started, as OpenMP does, works for the one call that is running. */
    int calls = 0;
    lock_frames();
    for (found = forbind1_all_frames; found; found = found->next) {
        if (found->key != key)
            continue;
        if (calls == 0 || *function != found->function || *context != found->context)
            calls++;
        *function = found->function;
        *context = found->context;
    }
    unlock_frames();
    if (calls > 1)
        problem = "a new thread called a callback while several calls that take it were running";
    if (calls != 1)
        forbind1_fail(problem, strlen(problem));
}
