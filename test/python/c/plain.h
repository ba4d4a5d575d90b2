#include <stddef.h>

typedef struct { int x, y; } Pair;
typedef struct { int count; double *values; char label[6]; const char *note; Pair corner; } Series;

int total(const int *values, int count);
void table(int rows, int columns, int *cells);
size_t longest(char **words, int count);
void upper(char *text);
char *repeat(char letter, int count);
Pair swap(Pair pair);
double mean(const Series *series);
void visit(void (*each)(const double *values, int count, int *stop), int *stopped);
void *token(void);
int isToken(void *address);

extern char *titles[2];
extern double *limits;
extern int verbosity;
extern char version[];
