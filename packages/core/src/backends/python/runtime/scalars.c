#define FBPY_SIGNED_ENTRY(name, type) {FBPY_SIGNED, sizeof(type), "int", NULL, NULL, NULL},
#define FBPY_UNSIGNED_ENTRY(name, type) {FBPY_UNSIGNED, sizeof(type), "int", NULL, NULL, NULL},
#define FBPY_OTHER_ENTRY(name, kind, size, text) {kind, size, text, NULL, NULL, NULL},
fbpy_type fbpy_types[] = {
    FBPY_SIGNED_TYPES(FBPY_SIGNED_ENTRY)
    FBPY_UNSIGNED_TYPES(FBPY_UNSIGNED_ENTRY)
    FBPY_OTHER_TYPES(FBPY_OTHER_ENTRY)
};

static int fbpy_store_struct(PyObject *object, void *value, fbpy_type *type, const char *where);
static PyObject *fbpy_load_struct(const void *value, fbpy_type *type);

/* NumPy's types are known by name, so that a module with no arrays never imports NumPy. */
static int fbpy_is_numpy(PyObject *object, const char *prefix)
{
    PyTypeObject *type = Py_TYPE(object);
    while (type->tp_flags & Py_TPFLAGS_HEAPTYPE && strncmp(type->tp_name, "numpy.", 6) != 0) {
        type = type->tp_base;
    }
    const char *name = type->tp_name;
    return strncmp(name, "numpy.", 6) == 0 && strncmp(name + 6, prefix, strlen(prefix)) == 0;
}

static int fbpy_in_range(long long value, const fbpy_type *type)
{
    int bits = 8 * (int)type->size;
    if (type->kind == FBPY_UNSIGNED) return value >= 0 && (bits == 64 || value >> bits == 0);
    return bits == 64 || (value >= -(1LL << (bits - 1)) && value < 1LL << (bits - 1));
}

static inline void fbpy_put_integer(void *value, size_t size, uint64_t bits)
{
    uint32_t word = (uint32_t)bits;
    uint16_t half = (uint16_t)bits;
    if (size == 4) memcpy(value, &word, 4);
    else if (size == 8) memcpy(value, &bits, 8);
    else if (size == 2) memcpy(value, &half, 2);
    else *(unsigned char *)value = (unsigned char)bits;
}

static FBPY_COLD int fbpy_store_integer(PyObject *object, void *value, fbpy_type *type,
                                        const char *where)
{
    PyObject *number = PyNumber_Index(object);
    if (!number) return fbpy_wrong_type(object, "int", where);
    int overflow;
    long long small = PyLong_AsLongLongAndOverflow(number, &overflow);
    uint64_t bits = (uint64_t)small;
    int fits = !overflow && fbpy_in_range(small, type);
    if (overflow > 0 && type->kind == FBPY_UNSIGNED && type->size == 8) {
        bits = PyLong_AsUnsignedLongLong(number);
        fits = !PyErr_Occurred();
    }
    Py_DECREF(number);
    if (fits) fbpy_put_integer(value, type->size, bits);
    return fits || fbpy_error(PyExc_OverflowError, "%s is out of range for %sint%d", where,
                              type->kind == FBPY_UNSIGNED ? "u" : "", 8 * (int)type->size);
}

/* Reads an int of one digit, as most are, with no call. */
static inline int fbpy_read_small(PyObject *object, long long *value)
{
    if (!PyLong_CheckExact(object)) return 0;
#if PY_VERSION_HEX >= 0x030C0000
    if (!PyUnstable_Long_IsCompact((PyLongObject *)object)) return 0;
    *value = PyUnstable_Long_CompactValue((PyLongObject *)object);
#else
    Py_ssize_t sign = Py_SIZE(object);
    if (sign < -1 || sign > 1) return 0;
    *value = sign ? sign * (long long)((PyLongObject *)object)->ob_digit[0] : 0;
#endif
    return 1;
}

FBPY_APART int fbpy_to_integer(PyObject *object, void *value, fbpy_type *type, const char *where)
{
    long long small;
    int fits = fbpy_read_small(object, &small) &&
               (type->kind == FBPY_SIGNED && type->size >= 4 ? 1 : fbpy_in_range(small, type));
    if (!fits) return fbpy_store_integer(object, value, type, where);
    fbpy_put_integer(value, type->size, (uint64_t)small);
    return 1;
}

int fbpy_to_truth(PyObject *object, bool *value)
{
    int truth = PyObject_IsTrue(object);
    *value = truth > 0;
    return truth >= 0;
}

/* The Fortran handle of an MPI object. */
int fbpy_to_handle(PyObject *object, int *value, const char *where)
{
    PyObject *handle = fbpy_optional_attribute(object, "py2f");
    if (handle) Py_SETREF(handle, PyObject_CallNoArgs(handle));
    else if (!PyErr_Occurred()) handle = Py_NewRef(object);
    int ok = handle && fbpy_to_integer(handle, value, FBPY_TYPE(int), where);
    Py_XDECREF(handle);
    return ok;
}

static int fbpy_put_real(void *value, size_t size, double real, const char *where)
{
    if (size == sizeof(double)) *(double *)value = real;
    else if (size != sizeof(float)) *(long double *)value = real;
    else if (isinf(*(float *)value = (float)real) && !isinf(real)) {
        return fbpy_error(PyExc_OverflowError, "%s is out of range for float32", where);
    }
    return 1;
}

static int fbpy_store_number(PyObject *object, void *value, fbpy_type *type, const char *where)
{
    Py_complex number = {0, 0};
    /* NumPy would read a number from text, and drop an imaginary part. */
    if (PyUnicode_Check(object) || PyBytes_Check(object) ||
        (type->kind == FBPY_REAL && fbpy_is_numpy(object, "c"))) {
        return fbpy_wrong_type(object, type->name, where);
    }
    if (type->kind == FBPY_COMPLEX) number = PyComplex_AsCComplex(object);
    else number.real = PyFloat_AsDouble(object);
    if (number.real == -1 && PyErr_Occurred()) {
        if (!PyErr_ExceptionMatches(PyExc_OverflowError)) {
            return fbpy_wrong_type(object, type->name, where);
        }
        return fbpy_error(PyExc_OverflowError, "%s is out of range for a float", where);
    }
    if (type->kind == FBPY_REAL) return fbpy_put_real(value, type->size, number.real, where);
    size_t part = type->size / 2;
    return fbpy_put_real(value, part, number.real, where) &&
           fbpy_put_real((char *)value + part, part, number.imag, where);
}

static int fbpy_store_char(PyObject *object, char *value, const char *where)
{
    Py_UCS4 code = 0x100;
    if (PyBytes_Check(object)) {
        if (PyBytes_GET_SIZE(object) == 1) code = (unsigned char)*PyBytes_AS_STRING(object);
    } else if (!PyUnicode_Check(object)) {
        return fbpy_wrong_type(object, "str", where);
    } else if (PyUnicode_GET_LENGTH(object) == 1) {
        /* Bytes that are not ASCII come as the surrogates that fbpy_from_string gives. */
        Py_UCS4 found = PyUnicode_READ_CHAR(object, 0);
        if (found < 0x80 || (found >= 0xDC80 && found <= 0xDCFF)) code = found & 0xFF;
    }
    *value = (char)code;
    return code < 0x100 || fbpy_error(PyExc_ValueError, "%s must be one ASCII character", where);
}

static int fbpy_store_address(PyObject *object, void **value, const char *where)
{
    Py_buffer buffer;
    if (object == Py_None) {
        *value = NULL;
    } else if (PyCapsule_CheckExact(object)) {
        *value = PyCapsule_GetPointer(object, PyCapsule_GetName(object));
    } else if (PyLong_Check(object)) {
        return fbpy_store_integer(object, value, FBPY_TYPE(uintptr_t), where);
    } else if (PyObject_GetBuffer(object, &buffer, PyBUF_ANY_CONTIGUOUS | PyBUF_WRITABLE) == 0) {
        *value = buffer.buf;
        PyBuffer_Release(&buffer);
    } else {
        PyErr_Clear();
        return fbpy_wrong_type(object, "a capsule, an int or a writable contiguous buffer", where);
    }
    return 1;
}

FBPY_APART int fbpy_store(PyObject *object, void *value, fbpy_type *type, const char *where)
{
    switch (type->kind) {
    case FBPY_BOOL:
        if (PyLong_Check(object) || fbpy_is_numpy(object, "bool") ||
            (fbpy_is_numpy(object, "") && !PySequence_Check(object) && PyIndex_Check(object))) {
            return fbpy_to_truth(object, (bool *)value);
        }
        return fbpy_wrong_type(object, "bool", where);
    case FBPY_SIGNED:
    case FBPY_UNSIGNED:
        return fbpy_to_integer(object, value, type, where);
    case FBPY_REAL:
    case FBPY_COMPLEX:
        return fbpy_store_number(object, value, type, where);
    case FBPY_CHAR:
        return fbpy_store_char(object, (char *)value, where);
    case FBPY_ADDRESS:
        return fbpy_store_address(object, (void **)value, where);
    case FBPY_CLASS:
        return (*(void **)value = fbpy_unwrap(object, type, where)) != NULL;
    default:
        return fbpy_store_struct(object, value, type, where);
    }
}

PyObject *fbpy_floats[2];

PyObject *fbpy_next_float(double value)
{
    PyObject *next = fbpy_floats[1];
    if (next && Py_REFCNT(next) == 1) {
        ((PyFloatObject *)next)->ob_fval = value;
    } else {
        if (!(next = PyFloat_FromDouble(value))) return NULL;
        Py_XDECREF(fbpy_floats[1]);
    }
    fbpy_floats[1] = fbpy_floats[0];
    return Py_NewRef(fbpy_floats[0] = next);
}

static double fbpy_get_real(const void *value, size_t size)
{
    if (size == sizeof(double)) return *(const double *)value;
    return size == sizeof(float) ? *(const float *)value : (double)*(const long double *)value;
}

static PyObject *fbpy_load_integer(const void *value, const fbpy_type *type)
{
    union { uint8_t u8; uint16_t u16; uint32_t u32; uint64_t u64; } bits;
    size_t size = type->size;
    memcpy(&bits, value, size);
    uint64_t wide = size == 1 ? bits.u8 : size == 2 ? bits.u16 : size == 4 ? bits.u32 : bits.u64;
    if (type->kind == FBPY_UNSIGNED) return PyLong_FromUnsignedLongLong(wide);
    uint64_t sign = (uint64_t)1 << (8 * size - 1);
    return PyLong_FromLongLong((long long)((wide ^ sign) - sign));
}

/* A null `value` gives None. */
PyObject *fbpy_load(const void *value, fbpy_type *type)
{
    if (!value) Py_RETURN_NONE;
    size_t part = type->size / 2;
    switch (type->kind) {
    case FBPY_BOOL:
        return PyBool_FromLong(*(const unsigned char *)value);
    case FBPY_SIGNED:
    case FBPY_UNSIGNED:
        return fbpy_load_integer(value, type);
    case FBPY_REAL:
        return PyFloat_FromDouble(fbpy_get_real(value, type->size));
    case FBPY_COMPLEX:
        return PyComplex_FromDoubles(fbpy_get_real(value, part),
                                     fbpy_get_real((const char *)value + part, part));
    case FBPY_CHAR:
        return fbpy_from_string((const char *)value, 1, FBPY_COUNTED);
    case FBPY_TERMINATED:
        return fbpy_from_string(*(char *const *)value, -1, FBPY_TERMINATED);
    case FBPY_COUNTED: {
        const fbpy_string *string = (const fbpy_string *)value;
        return fbpy_from_string(string->data, string->size, FBPY_COUNTED);
    }
    case FBPY_ADDRESS:
        if (!*(void *const *)value) Py_RETURN_NONE;
        return PyCapsule_New(*(void *const *)value, NULL, NULL);
    default:
        return fbpy_load_struct(value, type);
    }
}
