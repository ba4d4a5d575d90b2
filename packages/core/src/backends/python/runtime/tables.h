/* Variables that are reached by their place in memory. This part needs none of Python's headers. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What a locator fills in. Only an array that moves gives extents, and strides in bytes. */
typedef struct {
    char *first;
    intptr_t extents[15], strides[15];
} fbpy_place;

/* `kind` is the first letter of integer, real, complex, logical, string, or b for one byte of
 * text. `size` is that of an element. An array that has no `extents` moves. */
typedef struct {
    const char *name;
    int position;
    char kind, rank;
    size_t size;
    const intptr_t *extents;
    const char *doc;
} fbpy_row;

/* `scope` is the dotted path of a submodule. Each list ends with a null entry. */
typedef struct {
    const char *scope;
    void (*locate)(int position, fbpy_place *place);
    const fbpy_row *rows;
} fbpy_table;
