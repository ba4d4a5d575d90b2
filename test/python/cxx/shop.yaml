library: shop
cxx_header: shop.hpp
options: { wrap_python: true, wrap_c: false, wrap_fortran: false }
setup:
  description: Say "hello"
typemap:
  - type: Index
    fields: { base: integer, f_kind: C_SHORT, f_module_name: iso_c_binding }
declarations:
  - decl: int living()
  - decl: "enum class Size : char { small = 1, large = 9 }"
  - decl: enum Tone { DARK = -2, LIGHT }
  - decl: Size grow(Size size)
  - decl: void darken(Tone *tone +intent(inout))
  - decl: class Tagged
    declarations:
      - decl: long getTag() const
  - decl: class Item
    declarations:
      - decl: Item(int count = 1, double price = 2.5)
      - decl: Item(const std::string &name)
      - decl: ~Item() +name(close)
      - decl: double worth() const
        doxygen: { brief: 'Count times "price" */ ??/' }
      - decl: double *weights() +dimension(3)
      - decl: Item *twice()
        return_this: true
      - decl: static int answer()
      - decl: int count
      - decl: double price +readonly
      - decl: bool sold
      - decl: std::string name
      - decl: double stored[3]
  - decl: "class Gift : public Item, public Tagged"
    declarations:
      - decl: Gift()
  - decl: long tagOf(const Tagged &tagged)
  - decl: Item copyOf(const Item &item)
  - decl: Item *makeItem(int count) +owner(caller)
  - decl: std::string kind(float value)
  - decl: std::string kind(long long value)
  - decl: std::string kind(int value)
  - decl: std::string kind(double value)
  - decl: std::string kind(bool value)
  - decl: std::string kind(const std::string &value)
  - decl: std::string kind(const Item &value)
  - decl: std::string kind(const Gift &value)
  - decl: int digits(int a = 1, int b = 2, int c = 3)
  - decl: int shade(Tone tone = LIGHT, int extra = 0)
  - decl: unsigned long long widest(unsigned long long value)
  - decl: std::complex<double> turn(std::complex<double> z)
  - decl: int result(int frame)
  - decl: std::vector<double> halves(const std::vector<int> &numbers)
  - decl: void shout(std::vector<std::string> &words +intent(inout))
  - decl: void scale(double *values +rank(1) +intent(inout), int count +implied(size(values)), double by)
  - decl: int *range(int count) +dimension(count) +owner(caller)
  - decl: std::vector<Item> reversed(const std::vector<Item> &items)
  - decl: void names(std::string **list +intent(out) +dimension(count), int *count +intent(out) +hidden)
  - decl: Index after(Index index)
  - decl: std::shared_ptr<Item> share(int count)
  - decl: void shelve(std::shared_ptr<Item> item)
  - decl: int unshelve()
  - decl: void fail(int how)
  - decl: int twice(int (*step)(int), int value)
  - decl: void keep(int (*step)(int))
  - decl: int runKept(int value)
  - decl: void hook(int (*step)(int), unsigned at)
  - decl: int runHook(unsigned at)
  - decl: void count(size_t n, double *numbers +intent(out) +dimension(n+1))
  - decl: int onThread(int (*step)(int))
  - decl: int lookUp(int key)
    PY_error_pattern: missing
  - decl: double *last(double *values +rank(1) +intent(in), int count +implied(size(values)))
  - decl: int definition()
  - decl: int definition_body()
  - decl: void spliced()
    splicer:
      py: |
        return PyLong_FromSsize_t(PyTuple_Size(args) + (kwds ? 10 : 0));
  - decl: struct Point { int x; double y; };
  - decl: double sumPoints(const Point *points +rank(1), int count +implied(size(points)))
  - decl: namespace stock
    declarations:
      - decl: int level()
patterns:
  missing: |
    if ({cxx_var} < 0) {{
        PyErr_SetString(PyExc_KeyError, "missing");
        return NULL;
    }}
splicer_code:
  py:
    C_definition:
      - static PyObject *zeros(PyObject *, PyObject *) { npy_intp size = 2; return PyArray_ZEROS(1, &size, NPY_INT, 0); }
    PyMethodDef:
      - '{"zeros", zeros, METH_NOARGS, NULL},'
    C_init_body:
      - PyModule_AddIntConstant(m, "_items", PY_Item_Type.tp_basicsize > 0);
    class:
      Item:
        C_object:
          - int uses;
        type:
          call:
            - return PyLong_FromLong(++self->uses);
          repr:
            - return PyUnicode_FromFormat("<%d items>", self->obj->count);
