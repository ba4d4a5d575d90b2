/* An overload's cost says how far the arguments are from what it takes. -1 means that they do not
 * fit. The cheapest is called, and the first among equals. */

static int fbpy_class_distance(const fbpy_type *type, const fbpy_type *ancestor)
{
    if (type == ancestor) return 0;
    for (fbpy_type *const *base = type->details->bases; base && *base; base++) {
        int distance = fbpy_class_distance(*base, ancestor);
        if (distance >= 0) return distance + 1;
    }
    return -1;
}

/* A Python float prefers double, and a Python int the narrowest of int and wider that holds it. */
static int fbpy_number_cost(PyObject *object, const fbpy_type *type)
{
    fbpy_kind kind = type->kind;
    size_t size = kind == FBPY_COMPLEX ? type->size / 2 : type->size;
    int precision = size == sizeof(double) ? 0 : size > sizeof(double) ? 1 : 2;
    if (kind == FBPY_COMPLEX && PyComplex_Check(object)) return precision;
    if (kind == FBPY_COMPLEX) precision += 32;
    if (PyFloat_Check(object)) return kind < FBPY_REAL ? -1 : precision;
    if (!PyLong_Check(object) && !PyIndex_Check(object)) return -1;
    if (kind == FBPY_BOOL) return PyBool_Check(object) ? 0 : -1;
    if (kind >= FBPY_REAL) return 32 + precision;
    int overflow = 0;
    long long value = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (value == -1) PyErr_Clear();
    int fits = overflow ? overflow > 0 && kind == FBPY_UNSIGNED && size == 8
                        : fbpy_in_range(value, type);
    /* One that is out of range still comes before a real, for its OverflowError. */
    if (!fits) return 28;
    return (size == 4 ? 0 : size == 8 ? 1 : 2) + 3 * (kind == FBPY_UNSIGNED) +
           8 * PyBool_Check(object);
}

static int fbpy_element_cost(PyObject *object, fbpy_type *type)
{
    int is_text = PyUnicode_Check(object) || PyBytes_Check(object);
    switch (type->kind) {
    case FBPY_CHAR:
        if (PyBytes_Check(object)) return PyBytes_GET_SIZE(object) == 1 ? 1 : -1;
        return is_text && PyUnicode_GET_LENGTH(object) == 1 ? 1 : -1;
    case FBPY_PADDED:
    case FBPY_TERMINATED:
    case FBPY_COUNTED:
        return is_text ? 0 : -1;
    case FBPY_ADDRESS:
        if (PyCapsule_CheckExact(object) || object == Py_None) return 0;
        return PyLong_Check(object) || (!is_text && PyObject_CheckBuffer(object)) ? 100 : -1;
    case FBPY_ANYTHING:
        return 150;
    case FBPY_CALLABLE:
        return PyCallable_Check(object) ? 0 : -1;
    case FBPY_CLASS:
    case FBPY_STRUCT_CLASS: {
        if (!type->type || !PyObject_TypeCheck(object, type->type)) return -1;
        const fbpy_type *actual = ((fbpy_object *)object)->actual;
        return actual ? fbpy_class_distance(actual, type) : 0;
    }
    case FBPY_STRUCT_DTYPE:
    case FBPY_STRUCT_LIST:
        return PyTuple_Check(object) || PyList_Check(object) ? 4 : -1;
    default:
        if (PyFloat_Check(object) || PyLong_Check(object) || !fbpy_is_numpy(object, "")) {
            return fbpy_number_cost(object, type);
        }
        /* Without NumPy's types, its scalars count as Python's. */
        if (fbpy_is_numpy(object, "bool")) return type->kind == FBPY_BOOL ? 0 : -1;
        if (fbpy_is_numpy(object, "float")) return type->kind >= FBPY_REAL ? 100 : -1;
        return fbpy_is_numpy(object, "nd") ? -1 : fbpy_number_cost(object, type);
    }
}

/* The cost of the worst element, and in `rank` how deep the first one lies. */
static int fbpy_nested_cost(PyObject *object, const fbpy_expected *expected, int depth, int *rank)
{
    fbpy_type *type = expected->type;
    int in_place = expected->flags & FBPY_IN_PLACE && type->kind <= FBPY_COMPLEX;
    *rank = 0;
    if (!PyFloat_CheckExact(object) && !PyLong_CheckExact(object) &&
        fbpy_uses_numpy(type, expected->flags) &&
        (fbpy_is_ndarray(object) || fbpy_is_numpy(object, ""))) {
        int cost = fbpy_ndarray_cost(object, type, in_place, rank);
        if (cost >= 0 || *rank > 0) return cost;
    }
    if (in_place) return -1;
    int is_leaf = type->kind > FBPY_STRUCT_CLASS && depth >= expected->rank;
    Py_ssize_t size = is_leaf || depth == FBPY_MAX_RANK ? -1 : fbpy_sequence_length(object);
    if (size < 0) return fbpy_element_cost(object, type);
    int worst = 0, inner = 0;
    for (Py_ssize_t i = size - 1; worst >= 0 && i >= 0; i--) {
        PyObject *item = PySequence_GetItem(object, i);
        int cost = item ? fbpy_nested_cost(item, expected, depth + 1, &inner) : -1;
        if (cost < 0 || cost > worst) worst = cost;
        if (!item) PyErr_Clear();
        Py_XDECREF(item);
    }
    *rank = inner + 1;
    return worst;
}

static int fbpy_argument_cost(PyObject *object, const fbpy_expected *expected)
{
    int rank, wanted = expected->rank;
    if (wanted == FBPY_SCALAR && !fbpy_is_numpy(object, "")) {
        return fbpy_element_cost(object, expected->type);
    }
    int cost = fbpy_nested_cost(object, expected, 0, &rank);
    if (cost < 0 || rank == (wanted == FBPY_SCALAR ? 0 : wanted)) return cost;
    /* As in Fortran, an elemental procedure is chosen only when no other matches as well. */
    return wanted == FBPY_ANY_RANK ? cost + 1 : -1;
}

static int fbpy_overload_cost(const fbpy_overload *overload, PyObject *const *args,
                              Py_ssize_t nargs, PyObject *kwnames)
{
    PyObject *slots[256];
    if (kwnames || nargs < overload->required || nargs > overload->count) {
        if (!kwnames || overload->count > 256) return -1;
        if (!(args = fbpy_arrange(NULL, overload->keywords, args, nargs, kwnames, slots))) {
            return -1;
        }
        nargs = overload->count;
    }
    int total = 0;
    for (Py_ssize_t i = 0; i < nargs; i++) {
        const fbpy_expected *expected = &overload->arguments[i];
        if (args[i] == Py_None && expected->flags & FBPY_OPTIONAL) continue;
        int cost = fbpy_argument_cost(args[i], expected);
        if (cost < 0) return -1;
        total += cost;
    }
    return total;
}

static const fbpy_overload *fbpy_choose(const fbpy_overload *overloads, PyObject *const *args,
                                        Py_ssize_t nargs, PyObject *kwnames)
{
    const fbpy_overload *best = NULL;
    int least = INT_MAX;
    for (; overloads->function && least > 0; overloads++) {
        int cost = fbpy_overload_cost(overloads, args, nargs, kwnames);
        if (cost < 0 || cost >= least) continue;
        best = overloads;
        least = cost;
    }
    return best;
}

static FBPY_COLD PyObject *fbpy_no_overload(const char *name, const fbpy_overload *overloads,
                                            PyObject *const *args, Py_ssize_t nargs,
                                            PyObject *kwnames)
{
    PyObject *text = PyUnicode_FromFormat("no form of %s() takes (", name);
    Py_ssize_t count = nargs + (kwnames ? PyTuple_GET_SIZE(kwnames) : 0);
    for (Py_ssize_t i = 0; text && i < count; i++) {
        PyObject *keyword = i < nargs ? NULL : PyTuple_GET_ITEM(kwnames, i - nargs);
        Py_SETREF(text, PyUnicode_FromFormat("%U%s%V%s%s", text, i ? ", " : "", keyword, "",
                                             keyword ? "=" : "", Py_TYPE(args[i])->tp_name));
    }
    if (text) Py_SETREF(text, PyUnicode_FromFormat("%U); its forms are:", text));
    for (; text && overloads->function; overloads++) {
        Py_SETREF(text, PyUnicode_FromFormat("%U\n    %s", text, overloads->text));
    }
    if (text) PyErr_SetObject(PyExc_TypeError, text);
    Py_XDECREF(text);
    return NULL;
}

/* Without a `name` it serves an operator, which gives NotImplemented when nothing fits. */
PyObject *fbpy_dispatch(const char *name, const fbpy_overload *overloads, PyObject *self,
                        PyObject *const *args, Py_ssize_t nargs, PyObject *kwnames)
{
    const fbpy_overload *chosen = fbpy_choose(overloads, args, nargs, kwnames);
    if (chosen) return chosen->function(self, args, nargs, kwnames);
    if (!name) Py_RETURN_NOTIMPLEMENTED;
    /* The only form that takes as many arguments says best what is wrong with them. */
    int candidates = 0;
    for (const fbpy_overload *next = overloads; next->function; next++) {
        int counts = !kwnames && nargs >= next->required && nargs <= next->count;
        if (!counts && overloads[1].function) continue;
        chosen = next;
        candidates++;
    }
    if (candidates == 1) return chosen->function(self, args, nargs, kwnames);
    return fbpy_no_overload(name, overloads, args, nargs, kwnames);
}
