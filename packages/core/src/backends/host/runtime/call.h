// One call from a script: its errors, and the memory and clean-ups that end with it. Wrappers keep
// nothing that needs freeing in their own frames, so a jump out of one leaks nothing.
// The host defines `fb_value`, which is zero for a failure, and `fb_host` before this.

// @helper FB_API FB_UNUSED FB_HIDDEN FB_THREAD
#if defined(__GNUC__)
#define FB_UNUSED __attribute__((unused))
#else
#define FB_UNUSED
#endif
#if defined(__GNUC__) && !defined(_WIN32)
#define FB_HIDDEN __attribute__((visibility("hidden")))
#else
#define FB_HIDDEN
#endif
#if defined(__cplusplus)
#define FB_THREAD thread_local
#elif defined(_MSC_VER)
#define FB_THREAD __declspec(thread)
#else
#define FB_THREAD _Thread_local
#endif
#define FB_API static inline FB_UNUSED

// @helper fb_call fb_entry fb_body fb_release fb_cleanup fb_running fb_module fb_shared
typedef struct fb_call fb_call;
typedef int (*fb_body)(fb_call *call);
typedef void (*fb_release)(void *ptr);

enum { FB_TYPE_ERROR = 1, FB_RANGE_ERROR, FB_ERROR, FB_THROWN };
/* How far an argument may be converted while overloads are tried. */
enum { FB_EXACT, FB_WIDENED, FB_CONVERTED };
enum {
    FB_END, FB_SCOPE, FB_FUNCTION, FB_METHOD, FB_CONSTRUCTOR, FB_OVERLOAD, FB_VARIABLE, FB_SETTER,
    FB_NUMBER, FB_CLASS, FB_ALIAS
};
enum {
    FB_PLAIN = 1,    /* It takes and gives only numbers and booleans. */
    FB_IN_ORDER = 2, /* The first overload that can take the arguments does. */
    FB_UNSIGNED = 4, /* Its `number` holds the bits of an unsigned one. */
    FB_INERT = 8     /* It only reads a variable, and runs none of the library's own code. */
};

/* Something that scripts can name. Its overloads or its setter come right after it. */
typedef struct fb_entry {
    int kind;
    const char *scope, *name;
    fb_body body;
    int least, most, flags;
    const void *detail;
    long long number;
} fb_entry;

typedef struct fb_cleanup {
    struct fb_cleanup *next;
    fb_release release;
    void *ptr;
    size_t size; /* For memory from fb_allocate. */
} fb_cleanup;

struct fb_call {
    fb_host host;
    const fb_entry *entry;
    fb_value self;
    fb_value owner; /* What holds the objects of an array that is being made. */
    int count, conversion, started, error, sealing, guarded;
    fb_call *outer;
    fb_cleanup *cleanups;
    struct fb_binding *callbacks;
    struct fb_use *uses;
    const struct fb_locator *locator; /* Of the variable that is being read. */
    void *frame;
    size_t used;
#ifdef FORBIND_GUARD_ENTER
    FORBIND_GUARD guard;
#endif
    union { long double align; char bytes[512]; } scratch;
    char message[1024];
};

typedef struct {
    const fb_entry *const *units;
    volatile int stray;
} fb_shared;

extern FB_HIDDEN FB_THREAD fb_call *fb_running;
extern FB_HIDDEN fb_shared fb_module;

// @helper fb_fail
/* Records the first error of a call, and gives zero. */
#if defined(__GNUC__) && !defined(_WIN32)
__attribute__((cold, format(printf, 3, 4)))
#endif
static FB_UNUSED int fb_fail(fb_call *call, int error, const char *format, ...)
{
    va_list values;
    if (call->error) return 0;
    call->error = error;
    va_start(values, format);
    vsnprintf(call->message, sizeof call->message, format, values);
    va_end(values);
    return 0;
}

// @helper fb_quietly
/* Frees something where no error can be raised. */
static FB_UNUSED void fb_quietly(fb_release release, void *ptr)
{
#if defined(FORBIND_GUARD_ENTER)
    FORBIND_GUARD guard;
    if (FORBIND_GUARD_ENTER(guard)) {
        release(ptr);
        FORBIND_GUARD_LEAVE(guard);
    } else {
        fprintf(stderr, "while freeing an object: %s\n", FORBIND_GUARD_MESSAGE(guard));
    }
#elif defined(__cplusplus)
    try {
        release(ptr);
    } catch (...) {
        fputs("while freeing an object: a C++ exception was thrown\n", stderr);
    }
#else
    release(ptr);
#endif
}

// @helper fb_begin fb_end
FB_API void fb_begin(fb_call *call, const fb_entry *entry)
{
    call->entry = entry;
    call->self = call->owner = 0;
    call->conversion = FB_CONVERTED;
    call->count = call->started = call->error = call->sealing = call->guarded = 0;
    call->cleanups = NULL;
    call->callbacks = NULL;
    call->uses = NULL;
    call->locator = NULL;
    call->frame = NULL;
    call->used = 0;
    call->outer = fb_running;
    fb_running = call;
}

FB_API void fb_end(fb_call *call)
{
#ifdef FORBIND_GUARD_ENTER
    if (call->guarded) {
        FORBIND_GUARD_LEAVE(call->guard);
    }
#endif
    while (call->cleanups) {
        fb_cleanup cleanup = *call->cleanups;
        call->cleanups = cleanup.next;
        fb_running = NULL;
        if (cleanup.release) fb_quietly(cleanup.release, cleanup.ptr);
    }
    fb_running = call->outer;
}

// @helper fb_allocate
/* Zeroed memory that lasts until the call ends. */
static FB_UNUSED void *fb_allocate(fb_call *call, size_t count, size_t size)
{
    const size_t header = 32;
    fb_cleanup *block = NULL;
    if (size == 0 || count < (size_t)PTRDIFF_MAX / size - 2 * header) {
        size_t bytes = (count * size + 16) / 16 * 16;
        if (bytes <= sizeof call->scratch.bytes - call->used) {
            call->used += bytes;
            return memset(call->scratch.bytes + call->used - bytes, 0, bytes);
        }
        if ((block = (fb_cleanup *)calloc(1, header + bytes)) != NULL) block->size = header + bytes;
    }
    if (!block) {
        fb_fail(call, FB_RANGE_ERROR, "not enough memory");
        return NULL;
    }
    block->next = call->cleanups;
    block->release = free;
    block->ptr = call->cleanups = block;
    return (char *)block + header;
}

// @helper fb_is_temporary
/* Whether an address lies in memory that ends with the call, such as a converted argument. */
FB_API int fb_is_temporary(const fb_call *call, const void *address)
{
    for (const fb_cleanup *block = call->cleanups; block; block = block->next) {
        if ((uintptr_t)address - (uintptr_t)block < block->size) return 1;
    }
    return (uintptr_t)address - (uintptr_t)call->scratch.bytes < sizeof call->scratch.bytes;
}

// @helper fb_defer
/* Frees `ptr` when the call ends, however it ends, unless an object takes the clean-up over. */
FB_API fb_cleanup *fb_defer(fb_call *call, fb_release release, void *ptr)
{
    fb_cleanup *cleanup = (fb_cleanup *)fb_allocate(call, 1, sizeof *cleanup);
    if (!cleanup) {
        if (ptr) release(ptr);
        return NULL;
    }
    cleanup->next = call->cleanups;
    cleanup->release = ptr ? release : NULL;
    cleanup->ptr = ptr;
    return call->cleanups = cleanup;
}

// @helper fb_local fb_delete
#ifdef __cplusplus
template <typename T> static void fb_delete(void *ptr) { delete static_cast<T *>(ptr); }

/* A C++ object that is destroyed when the call ends. */
template <typename T> static T &fb_local(fb_call *call)
{
    T *local = new T();
    if (!fb_defer(call, fb_delete<T>, local)) throw std::bad_alloc();
    return *local;
}
#endif

// @helper fb_try
/* Runs a body, and turns a C++ exception into the call's error. */
FB_API int fb_try(fb_call *call, fb_body body)
{
#ifdef __cplusplus
    try {
        return body(call);
    } catch (const std::out_of_range &error) {
        return fb_fail(call, FB_RANGE_ERROR, "%s", error.what());
    } catch (const std::exception &error) {
        return fb_fail(call, FB_ERROR, "%s", error.what());
    } catch (...) {
        if (fb_is_host_error()) throw;
        return fb_fail(call, FB_ERROR, "a C++ exception was thrown");
    }
#else
    return body(call);
#endif
}
