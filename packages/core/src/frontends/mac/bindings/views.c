#include <stdlib.h>

DECLARATIONS

static const struct {
    void *(*take)(const void *);
    void (*drop)(void *);
} packages[] = {
    PACKAGES
};

typedef struct {
    size_t package;
    void *token;
} pin;

/* Keeps memory alive for a view, whichever package allocated it. */
void *TAKE(const void *data)
{
    for (size_t i = 0; i < sizeof packages / sizeof *packages; i++) {
        void *token = packages[i].take(data);
        if (!token) continue;
        /* With no room for this, the memory stays for good. */
        pin *held = (pin *)malloc(sizeof *held);
        if (held) *held = (pin){i, token};
        return held;
    }
    return NULL;
}

void DROP(void *token)
{
    pin *held = (pin *)token;
    packages[held->package].drop(held->token);
    free(held);
}
