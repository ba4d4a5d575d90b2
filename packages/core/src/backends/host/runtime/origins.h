// Where a view or a part of an object came from, and whether its memory is still there.

// @helper fb_inside
static FB_UNUSED const fb_locator fb_inside = {FB_INSIDE, 0, NULL};

// @helper fb_origin_of fb_is_there
/* Sums up a variable's address, shape and type. */
static FB_UNUSED uint64_t fb_mark_of(const fb_origin *origin)
{
    const fb_locator *locator = origin->locator;
    int64_t layout[2 * FB_MAX_RANK];
    uint64_t mark;
    if (!locator || !(locator->kind & FB_ALLOCATED)) return 0;
    mark = (uintptr_t)locator->locate(origin->owner ? origin->owner->address : NULL, layout);
    for (int word = 0; word < locator->words; word++)
        mark = mark * 0x9e3779b97f4a7c15ULL + (uint64_t)layout[word];
    return mark;
}

/* The origin of what a call gives. Only a getter knows one, and a pointer's target has none. */
FB_API fb_origin fb_origin_of(const fb_call *call, fb_object *self)
{
    fb_origin origin = {NULL, NULL, 0};
    if (!call->locator || call->locator->kind == FB_POINTED) return origin;
    origin.locator = call->locator;
    origin.owner = self;
    origin.mark = fb_mark_of(&origin);
    return origin;
}

/* The outermost owner is asked first, since an owner that has gone cannot be read. */
static FB_UNUSED int fb_is_there(const fb_origin *origin)
{
    const fb_object *owner = origin->owner;
    if (owner && (!owner->address || owner->flags & FB_EXPIRED || !fb_is_there(&owner->origin)))
        return 0;
    return fb_mark_of(origin) == origin->mark;
}

// @helper fb_can_end
/* Whether memory can go while its owner is held. */
FB_API int fb_can_end(const fb_origin *origin)
{
    for (; origin->locator; origin = &origin->owner->origin) {
        if (origin->locator->kind & FB_ALLOCATED) return 1;
        if (!origin->owner) return 0;
        if (origin->owner->flags & FB_BRIEF) return 1;
    }
    return 0;
}

// @helper fb_outermost
/* The object that holds a part, or NULL if a variable of the library does. */
FB_API fb_object *fb_outermost(fb_object *object)
{
    while (object && object->origin.locator) object = object->origin.owner;
    return object;
}

// @helper fb_use fb_note_use fb_end_loans
typedef struct fb_use {
    struct fb_use *next;
    fb_object *object;
} fb_use;

/* Notes an object that the call may change, or that it lends to a callback. */
FB_API int fb_note_use(fb_call *call, fb_object *object)
{
    fb_use *use = (fb_use *)fb_allocate(call, 1, sizeof *use);
    if (!use) return 0;
    use->next = call->uses;
    use->object = object;
    call->uses = use;
    return 1;
}

/* The objects that a callback got cannot be used after it has returned. */
FB_API void fb_end_loans(fb_call *callback)
{
    for (const fb_use *use = callback->uses; use; use = use->next)
        use->object->flags |= FB_CLOSED | FB_EXPIRED;
}
