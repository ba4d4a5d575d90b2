library: plain
language: c
cxx_header: plain.h
options: { wrap_python: true, wrap_c: false, wrap_fortran: false, PY_array_arg: list }
declarations:
  - decl: struct Pair { int x; int y; };
    options: { PY_struct_arg: list }
  - decl: struct Series { int count; double *values +dimension(count); char label[6]; const char *note; Pair corner; };
    options: { PY_struct_arg: class }
  - decl: int total(const int *values +rank(1), int count +implied(size(values)))
  - decl: void table(int rows, int columns, int *cells +intent(out) +dimension(rows*columns))
  - decl: size_t longest(char **words +intent(in), int count +implied(size(words)))
  - decl: void upper(char *text +intent(inout))
  - decl: char *repeat(char letter, int count) +owner(caller)
  - decl: Pair swap(Pair pair)
  - decl: double mean(const Series *series)
  - decl: void visit(void (*each)(const double *values +dimension(count), int count, int *stop +intent(inout)), int *stopped +intent(out))
  - decl: void *token(void)
  - decl: int isToken(void *address)
  - decl: extern char *titles[2]
    options: { wrap_variables: true }
  - decl: extern double *limits +dimension(3)
    options: { wrap_variables: true }
  - decl: extern int verbosity
    options: { wrap_variables: true }
  - decl: extern char version[]
    options: { wrap_variables: true }
  - decl: extern int neverDefined
