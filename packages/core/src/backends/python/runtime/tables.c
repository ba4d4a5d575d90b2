/* A few getters and one setter serve every variable of the tables. FBPY_PIN keeps memory that moves
 * alive for a view, and FBPY_UNPIN lets it go. */

typedef struct {
    fbpy_attribute attribute;
    PyGetSetDef definition[2];
    const fbpy_table *table;
    const fbpy_row *row;
    fbpy_type *type;
    char *address; /* of a variable that does not move */
    char where[96];
} fbpy_variable;

/* Finds an array as it is now, and gives whether nothing lies between its elements. */
static int fbpy_locate(const fbpy_variable *variable, fbpy_place *place, fbpy_array *array)
{
    const fbpy_row *row = variable->row;
    int flags = row->kind == 's' ? FBPY_LIST | FBPY_TUPLE : 0, packed = 1;
    fbpy_describe(array, variable->type, row->rank, flags, variable->where);
    if (row->kind == 's') array->itemsize = (Py_ssize_t)row->size;
    place->first = variable->address;
    if (!row->extents) variable->table->locate(row->position, place);
    array->size = place->first != NULL;
    for (int i = 0; place->first && i < row->rank; i++) {
        intptr_t stride = (intptr_t)row->size * array->size;
        if (row->extents) place->extents[i] = row->extents[i];
        if (row->extents || place->strides[i] == 0) place->strides[i] = stride;
        packed = packed && place->strides[i] == stride;
        array->size *= array->shape[i] = place->extents[i];
    }
    return packed;
}

static int fbpy_is_true(const char *logical, size_t size)
{
    while (size > 0 && !logical[size - 1]) size--;
    return size > 0;
}

/* Copies between the library's elements and the adjacent ones of `array`. Fortran's logicals may
 * be wider than C's. */
static void fbpy_transfer(const fbpy_row *row, const fbpy_place *place, const fbpy_array *array,
                          int stores)
{
    intptr_t index[15] = {0};
    char *theirs = place->first, *ours = (char *)array->data;
    for (Py_ssize_t count = 0; count < array->size; count++, ours += array->itemsize) {
        if (row->kind != 'l') memcpy(stores ? theirs : ours, stores ? ours : theirs, row->size);
        else if (stores) fbpy_put_integer(theirs, row->size, *ours != 0);
        else *ours = (char)fbpy_is_true(theirs, row->size);
        int i = 0;
        for (; i < row->rank && ++index[i] == place->extents[i]; i++) {
            theirs -= (place->extents[i] - 1) * place->strides[i];
            index[i] = 0;
        }
        if (i < row->rank) theirs += place->strides[i];
    }
}

static void fbpy_unpin(PyObject *capsule)
{
    FBPY_UNPIN(PyCapsule_GetPointer(capsule, "memory"));
}

/* The library's own memory, strided or not, as a NumPy array. */
static PyObject *fbpy_share(const fbpy_row *row, fbpy_place *place, fbpy_type *type)
{
    PyObject *dtype = Py_XNewRef(fbpy_dtype(type));
    if (!dtype) return NULL;
    /* Making the view may run Python's finalizers, so the memory is kept first. */
    void *token = row->extents ? NULL : FBPY_PIN(place->first);
    PyObject *view = PyArray_NewFromDescr(fbpy_ndarray, (PyArray_Descr *)dtype, row->rank,
                                          (npy_intp *)place->extents, (npy_intp *)place->strides,
                                          place->first, NPY_ARRAY_WRITEABLE, NULL);
    if (!token) return view;
    PyObject *capsule = view ? PyCapsule_New(token, "memory", fbpy_unpin) : NULL;
    if (!capsule) FBPY_UNPIN(token);
    if (!capsule || PyArray_SetBaseObject((PyArrayObject *)view, capsule) < 0) Py_CLEAR(view);
    return view;
}

static PyObject *fbpy_read_elements(const fbpy_variable *variable)
{
    const fbpy_row *row = variable->row;
    fbpy_place place;
    fbpy_array array;
    /* Importing NumPy runs Python code, which could move the array once it was found. */
    if (row->kind != 's' && !fbpy_import_numpy()) return NULL;
    fbpy_locate(variable, &place, &array);
    if (!place.first) Py_RETURN_NONE;
    int is_wide = row->kind == 'l' && row->size != sizeof(bool);
    if (row->kind != 's' && !is_wide) return fbpy_share(row, &place, variable->type);
    /* A change to this copy would be lost, so none is allowed. */
    PyObject *copy = PyBytes_FromStringAndSize(NULL, array.size * array.itemsize);
    if (!copy) return NULL;
    array.data = PyBytes_AS_STRING(copy);
    array.flags |= FBPY_READ_ONLY;
    fbpy_transfer(row, &place, &array, 0);
    PyObject *result = fbpy_view(&array, array.data, NULL, NULL, copy);
    Py_DECREF(copy);
    return result;
}

static int fbpy_write_elements(fbpy_frame *frame, PyObject *value, const fbpy_variable *variable)
{
    const fbpy_row *row = variable->row;
    fbpy_place place;
    fbpy_array source, target;
    /* The value is copied, since it may be a view of the same memory. */
    int flags = FBPY_COPY | (row->kind == 's' ? FBPY_LIST : 0);
    if (!fbpy_to_array(frame, value, &source, variable->type, row->rank, flags, variable->where) ||
        (row->kind == 's' && !fbpy_pad_array(frame, &source, (int64_t)row->size))) {
        return 0;
    }
    int packed = fbpy_locate(variable, &place, &target);
    if (!place.first) return fbpy_error(PyExc_ValueError, "%s is not allocated", variable->where);
    target.data = place.first;
    if (!fbpy_same_shape(&source, &target)) return 0;
    if (!packed || row->kind == 'l') fbpy_transfer(row, &place, &source, 1);
    else if (source.size > 0) memcpy(place.first, source.data, (size_t)source.size * row->size);
    return 1;
}

static int fbpy_write_scalar(fbpy_frame *frame, PyObject *value, const fbpy_variable *variable)
{
    const fbpy_row *row = variable->row;
    const char *where = variable->where;
    fbpy_string string;
    long double converted[2];
    if (row->kind == 's') {
        return fbpy_to_string(frame, value, &string, FBPY_PADDED, where) &&
               fbpy_put_string(variable->address, (int64_t)row->size, &string, FBPY_PADDED, where);
    }
    /* A value that is refused must leave the variable as it was. */
    if (!fbpy_store(value, converted, variable->type, where)) return 0;
    if (row->kind != 'l') memcpy(variable->address, converted, row->size);
    else fbpy_put_integer(variable->address, row->size, *(unsigned char *)converted);
    return 1;
}

static PyObject *fbpy_read_variable(PyObject *self FBPY_UNUSED, void *closure)
{
    const fbpy_variable *variable = (const fbpy_variable *)closure;
    const fbpy_row *row = variable->row;
    const char *address = variable->address;
    if (row->rank > 0) return fbpy_read_elements(variable);
    if (row->kind == 's') return fbpy_from_string(address, (int64_t)row->size, FBPY_PADDED);
    if (row->kind == 'l') return PyBool_FromLong(fbpy_is_true(address, row->size));
    /* A common block may leave it out of alignment. */
    long double aligned[2];
    memcpy(aligned, address, row->size);
    return fbpy_load(aligned, variable->type);
}

#define FBPY_SCALAR_GETTER(type, convert) \
    static PyObject *fbpy_read_##type(PyObject *self FBPY_UNUSED, void *closure) \
    { \
        type value; \
        memcpy(&value, ((const fbpy_variable *)closure)->address, sizeof value); \
        return convert(value); \
    }
FBPY_SCALAR_GETTER(double, PyFloat_FromDouble)
FBPY_SCALAR_GETTER(int32_t, PyLong_FromLong)
FBPY_SCALAR_GETTER(int64_t, PyLong_FromLongLong)

/* The commonest scalars have getters that ask no questions. */
static getter fbpy_getter_of_row(const fbpy_row *row)
{
    if (row->rank > 0) return fbpy_read_variable;
    if (row->kind == 'r' && row->size == sizeof(double)) return fbpy_read_double;
    if (row->kind == 'i' && row->size == 4) return fbpy_read_int32_t;
    return row->kind == 'i' && row->size == 8 ? fbpy_read_int64_t : fbpy_read_variable;
}

static int fbpy_write_variable(PyObject *self, PyObject *value, void *closure)
{
    const fbpy_variable *variable = (const fbpy_variable *)closure;
    if (!value) return fbpy_set(self, value, closure);
    fbpy_frame frame;
    frame.count = 0;
    int ok = variable->row->rank > 0 ? fbpy_write_elements(&frame, value, variable)
                                     : fbpy_write_scalar(&frame, value, variable);
    return fbpy_was_set(fbpy_leave(&frame, fbpy_none(ok)));
}

static fbpy_type *fbpy_type_of_row(const fbpy_row *row)
{
    if (row->kind == 'l') return FBPY_TYPE(logical);
    if (row->kind == 's') return FBPY_TYPE(padded);
    if (row->kind == 'b') return FBPY_TYPE(char);
    fbpy_kind kind = row->kind == 'i' ? FBPY_SIGNED : row->kind == 'r' ? FBPY_REAL : FBPY_COMPLEX;
    fbpy_type *type = fbpy_types;
    while (type->kind != kind || type->size != row->size) type++;
    return type;
}

/* What this allocates lasts as long as the process, like the module's other definitions. */
static int fbpy_add_row(PyObject *scope, const fbpy_table *table, const fbpy_row *row)
{
    fbpy_variable *variable = (fbpy_variable *)PyMem_RawCalloc(1, sizeof *variable);
    if (!variable) return PyErr_NoMemory() != NULL;
    PyGetSetDef definition = {row->name, fbpy_getter_of_row(row), fbpy_write_variable, row->doc,
                              variable};
    PyOS_snprintf(variable->where, sizeof variable->where, "attribute '%s'", row->name);
    variable->attribute.where = variable->where;
    variable->definition[0] = definition;
    variable->table = table;
    variable->row = row;
    variable->type = fbpy_type_of_row(row);
    if (row->rank == 0 || row->extents) {
        fbpy_place place;
        table->locate(row->position, &place);
        variable->address = place.first;
    }
    return fbpy_add_variables(scope, variable->definition);
}

static int fbpy_add_tables(PyObject *module, const fbpy_table *table)
{
    for (; table->scope; table++) {
        PyObject *scope = fbpy_submodule(module, table->scope, NULL);
        if (!scope) return 0;
        for (const fbpy_row *row = table->rows; row->name; row++) {
            if (!fbpy_add_row(scope, table, row)) return 0;
        }
    }
    return 1;
}
