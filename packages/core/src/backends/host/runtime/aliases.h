// Finding what aliases stand for, while a module loads. A large library has very many of both.

// @helper fb_index fb_aliased
typedef struct {
    const fb_entry **slots; /* A hash table, zeroed at first, in memory that the host provides. */
    size_t size;
} fb_index;

static size_t fb_index_size(void)
{
    size_t size = 1;
    for (const fb_entry *const *unit = fb_module.units; *unit; unit++) {
        for (const fb_entry *entry = *unit; entry->kind != FB_END; entry++)
            size += entry->kind == FB_ALIAS ? 0 : 2;
    }
    return size;
}

/* The slot that has a name, or the empty one where it would go. */
static const fb_entry **fb_slot_for(fb_index index, const char *scope, size_t length,
                                    const char *name)
{
    size_t at = 0;
    for (size_t byte = 0; byte < length; byte++) at = at * 16777619 ^ (unsigned char)scope[byte];
    for (const char *byte = name; *byte; byte++) at = at * 16777619 ^ (unsigned char)*byte;
    for (;; at++) {
        const fb_entry **slot = &index.slots[at %= index.size];
        if (!*slot
            || (strcmp((*slot)->name, name) == 0 && strlen((*slot)->scope) == length
                && strncmp((*slot)->scope, scope, length) == 0))
            return slot;
    }
}

static void fb_index_entry(fb_index index, const fb_entry *entry)
{
    const fb_entry **slot = fb_slot_for(index, entry->scope, strlen(entry->scope), entry->name);
    if (!*slot && entry->kind != FB_OVERLOAD) *slot = entry;
}

/* There is none if that could not be bound. */
static const fb_entry *fb_aliased(fb_index index, const fb_entry *alias)
{
    const char *path = (const char *)alias->detail, *dot = strrchr(path, '.');
    return *fb_slot_for(index, path, dot ? (size_t)(dot - path) : 0, dot ? dot + 1 : path);
}
