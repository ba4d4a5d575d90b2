/* Uses the library as C does, and as C++ does. It runs under a leak checker. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kit.h"

static void numbers(void)
{
    const double x[] = {1, 2, 3};
    const int n = 3;
    int64_t total;
    bool flipped = true;
    assert(kit_numbers_getpower(100.0, 3) == 1000000.0);
    kit_numbers_widths(1, 2, 3, INT64_C(1) << 40, &total);
    assert(total == (INT64_C(1) << 40) + 6);
    assert(kit_numbers_exclusive(true, false, &flipped) && !flipped);
    assert(kit_numbers_given(x, NULL, "", 0, NULL, 0, NULL) == 5);
    assert(kit_numbers_describe_double(1) == 8 && kit_numbers_green == 2);
    assert(LabelledSum(x, &n, "A") == 71);
    kit_numbers_counter__set(4);
    assert(kit_numbers_counter__get() == 4 && kit_numbers_half__get() == 0.5);
    forbind_float_complex w = 1;
    assert(kit_numbers_turn(kit_numbers_turn(2, &w), &w) == -2.0);
}

static void arrays_and_strings(void)
{
    const int32_t whole[] = {1, 2, 4};
    double table[6] = {0};
    char text[6] = "ab   ";
    size_t count, columns;
    void *owner;
    kit_arrays_number_cells(table, 2, 3);
    assert(table[1] == 21 && table[2] == 12);
    int32_t *evens = kit_arrays_evens(whole, 3, &count, &owner);
    assert(count == 2 && evens[1] == 4);
    kit__free(owner);
    double *squares;
    kit_arrays_squares(0, &squares, &count, &columns, &owner);
    assert(!squares && !owner);
    const bool *mask = kit_arrays_mask__get(&count, &owner);
    assert(count == 3 && mask[0] && !mask[1]);
    kit__free(owner);
    assert(kit_arrays_stored(2, &count, &owner)[1] == 3 && count == 3);
    kit__free(owner);
    kit_strings_bracket(text, 5);
    assert(strcmp(text, "[ab] ") == 0);
    char *greeting = kit_strings_greet("you", 3, &count, &owner);
    assert(count == 10 && memcmp(greeting, "hello you ", count) == 0);
    kit__free(owner);
}

static void ownership(void)
{
    size_t count;
    void *owner;
    kit_storage_vector *a = kit_storage_filled(2, 1.0), *b = kit_storage_filled(2, 2.0);
    kit_storage_vector *sum = kit_storage_vector__plus(a, b), *copy = kit_storage_vector__copy(sum);
    kit__free(a);
    kit__free(sum);
    assert(kit_storage_vector__values__get(copy, &count)[1] == 3 && count == 2);

    kit_storage_mesh *mesh = kit_storage_mesh__new();
    kit_storage_mesh__weights__set(mesh, b);
    kit_storage_vector *alias = kit_storage_mesh__weights__get(mesh);
    kit_storage_mesh__weights__set(mesh, alias);
    kit__free(b);
    assert(kit_storage_vector__values__get(alias, &count)[0] == 2);
    kit_storage_vector__values__set(alias, kit_storage_vector__values__get(alias, &count), 1);
    kit_storage_cell *cell = kit_storage_cell__new();
    kit_storage_cell__name__set(cell, "abc", 3);
    kit_storage_mesh__spare__set(mesh, cell);
    kit_storage_mesh__cells__set(mesh, &cell, 1);
    kit_storage_mesh__cells__set(mesh, &cell, 1);
    kit__free(cell);
    kit__free(alias);
    kit__free(mesh);
    kit__free(copy);

    kit_storage_chain *chain = kit_storage_linked(), *second = kit_storage_chain__rest__get(chain);
    kit_storage_chain *third = kit_storage_chain__rest__get(second);
    assert(kit_storage_chain__n__get(third) == 3 && !kit_storage_chain__rest__get(third));
    kit__free(third);
    kit__free(second);
    kit__free(chain);

    kit_storage_tracked *one, **many;
    kit_storage_issue(1, &one);
    kit_storage_issue_many(2, &many, &count, &owner);
    kit_storage_tracked *last = many[1];
    kit_storage_renumber(many, count);
    kit__free(many[0]);
    kit__free(owner);
    assert(kit_storage_finalized__get() == 0 && kit_storage_tracked__id__get(last) == 20);
    kit__free(last);
    kit__free(one);
    assert(kit_storage_finalized__get() == 3);
}

static void polymorphism(void)
{
    int32_t type;
    kit_shapes_shape *made = kit_shapes_make_shape(false, &type), *upgraded;
    assert(type == kit_shapes_square__type && kit_shapes_shape__area(made) == 4);
    kit_shapes_upgrade(made, &upgraded, &type);
    assert(type == kit_shapes_cube__type);
    assert(kit_shapes_square__side__get((kit_shapes_square *)upgraded) == 4);
    kit__free(made);
    kit__free(upgraded);

    kit_shapes_point p, q, result;
    kit_shapes_point__init(&p);
    p.tags[0][1] = 2;
    q = p;
    kit_shapes_shifted(p, &q, &result);
    assert(result.x == 3.5 && q.x == -1.5);
}

static double scaled(double x, void *context)
{
    return x * *(double *)context;
}

static void told(const char *text, size_t length, double *table, size_t rows, size_t columns,
                 const kit_shapes_shape *any, int32_t type, void *context)
{
    assert(length == 5 && text[0] == 'r' && type == kit_shapes_cube__type && !context);
    table[rows * columns - 1] = kit_shapes_shape__area(any);
}

static double stopping(double x, void *context)
{
    kit_numbers_quit(*(int *)context);
    return x;
}

static void attempt(void *context)
{
    kit_solvers_sum_over(stopping, context, 2);
}

static void callbacks(void)
{
    double scale = 2;
    int how = 2;
    assert(strcmp(kit__try(attempt, &how), "ERROR STOP why") == 0);
    how = 9;
    assert(kit__try(attempt, &how) == NULL);
    assert(ApplyOnce(abs, -2) == 2);
    assert(kit_solvers_sum_over(scaled, &scale, 3) == 12);
    kit_solvers_keep(scaled, &scale);
    assert(kit_solvers_call_kept() == 2);
    assert(kit_solvers_report(told, NULL) == 61 && kit_solvers_report(NULL, NULL) == 8);
}

int main(void)
{
    numbers();
    arrays_and_strings();
    ownership();
    polymorphism();
    callbacks();
    puts("done");
    return 0;
}
