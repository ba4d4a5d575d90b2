#include "plain.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

int total(const int *values, int count) { return count ? *values + total(values + 1, count - 1) : 0; }
void table(int rows, int columns, int *cells) { for (int i = 0; i < rows * columns; i++) cells[i] = i; }
void upper(char *text) { for (; *text; text++) *text = (char)toupper(*text); }
char *repeat(char letter, int count) { return memset(calloc(count + 1, 1), letter, count); }
Pair swap(Pair pair) { return (Pair){pair.y, pair.x}; }
void *token(void) { static int place; return &place; }
int isToken(void *address) { return address == token(); }

size_t longest(char **words, int count)
{
    size_t most = 0;
    while (count--) if (words[count] && strlen(words[count]) > most) most = strlen(words[count]);
    return most;
}

double mean(const Series *series)
{
    double sum = 0;
    for (int i = 0; i < series->count; i++) sum += series->values[i];
    return sum / series->count;
}

void visit(void (*each)(const double *values, int count, int *stop), int *stopped)
{
    const double values[] = {1, 2};
    *stopped = 0;
    each(values, 2, stopped);
}

char *titles[2];
double *limits;
int verbosity = 1;
char version[] = "1.0";
