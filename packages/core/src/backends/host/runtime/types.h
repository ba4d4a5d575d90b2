// What the conversions know of numbers, strings, arrays and objects.

// @helper fb_numeric
/* A script's number. It is `whole` if it has an integer value, which is then exact. */
typedef struct {
    double real;
    uint64_t magnitude;
    int negative, whole, is_integer;
} fb_numeric;

FB_API void fb_numeric_of(fb_numeric *number, double real)
{
    const double size = real < 0 ? -real : real;
    number->real = real;
    number->negative = real < 0;
    number->magnitude = size < 18446744073709551616.0 ? (uint64_t)size : 0;
    number->whole = (double)number->magnitude == size;
}

// @helper fb_string
typedef struct {
    char *text;
    size_t size;
} fb_string;

// @helper fb_type fb_array FB_MAX_RANK
/* The typed array that holds elements of a type as they are, in a host that has such things. */
enum { FB_UNPACKED, FB_SIGNEDS, FB_UNSIGNEDS, FB_REALS, FB_COMPLEXES };
enum { FB_ANY_RANK = -1, FB_MAX_RANK = 15 };
enum { FB_ROWS, FB_COLUMNS };
/* An argument may lack its last dimensions, or even be a single value. */
enum { FB_OR_FEWER = 1, FB_OR_VALUE };

typedef struct {
    size_t size;
    int packing;
    int (*read)(fb_call *call, fb_value value, const char *name, void *out);
    fb_value (*make)(fb_call *call, const void *in);
} fb_type;

typedef struct fb_array {
    const fb_type *type;
    int rank, order;
    void *data;
    size_t size, shape[FB_MAX_RANK];
    fb_value value;     /* What the script sees. */
    fb_value section;   /* The strided section that `value` is a copy of, if any. */
    int shared;         /* Whether `data` is that value's own memory. */
    int loose, missing; /* Which dimensions may be left out, and how many were. */
} fb_array;

// @helper fb_array_of
FB_API fb_array fb_array_of(const fb_type *type, int rank, int order)
{
    fb_array array;
    memset(&array, 0, sizeof array);
    array.type = type;
    array.rank = rank;
    array.order = order;
    return array;
}

// @helper fb_class fb_base fb_object fb_locator fb_origin
typedef struct fb_class fb_class;

typedef struct {
    const fb_class *type;
    void *(*cast)(void *address);
} fb_base;

struct fb_class {
    const char *name;
    const fb_entry *members;
    const fb_base *bases;
    int code, keywords;
};

enum {
    FB_CONSTANT = 1, /* The library gave it as const. */
    FB_CLOSED = 2,   /* Scripts may no longer use it. */
    FB_LENT = 4,     /* Other values point into it, so only the collector frees it. */
    FB_SHARED = 8,   /* Its token is a std::shared_ptr<void>. */
    FB_PART = 16,    /* Another object holds its memory. */
    FB_BRIEF = 32,   /* A callback got it. */
    FB_EXPIRED = 64, /* That callback has returned. */
    FB_REACHABLE = 128 /* The library can change it in a call that is not given it. */
};

enum {
    FB_INSIDE = 0,    /* A variable's memory lies in its owner. */
    FB_ALLOCATED = 1, /* It has gone once the variable no longer names it. */
    FB_POINTED = 2    /* It may be a strided section. */
};

typedef struct fb_locator {
    int kind, words;
    void *(*locate)(void *self, int64_t *layout);
} fb_locator;

/* The variable that something was read from, if any, and where its memory was then. */
typedef struct {
    const fb_locator *locator;
    struct fb_object *owner;
    uint64_t mark;
} fb_origin;

typedef struct fb_object {
    void *address;
    const fb_class *type;
    fb_release release;
    void *token;
    struct fb_object *check;
    int flags;
    fb_origin origin;
} fb_object;

/* What a script's value is, as far as conversions care. */
enum { FB_IS_NIL, FB_IS_FUNCTION, FB_IS_LIST, FB_IS_RECORD, FB_IS_EMPTY, FB_IS_OTHER };

/* Frees what an object owns, when the collector has done with it. */
FB_API void fb_finalize(fb_object *object)
{
    fb_call *running = fb_running;
    fb_release release = object->address ? object->release : NULL;
    object->address = NULL;
    fb_running = NULL;
    if (release) fb_quietly(release, object->token);
    fb_running = running;
}
