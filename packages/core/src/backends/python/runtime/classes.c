/* Leads from each Python class back to its fbpy_type. */
static PyObject *fbpy_registry;

static fbpy_type *fbpy_find_type(PyTypeObject *type)
{
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(type->tp_mro); i++) {
        PyObject *address = PyDict_GetItem(fbpy_registry, PyTuple_GET_ITEM(type->tp_mro, i));
        if (address) return (fbpy_type *)PyLong_AsVoidPtr(address);
    }
    return NULL;
}

static int fbpy_is_property(PyTypeObject *type, PyObject *name)
{
    PyObject *found = PyObject_GetAttr((PyObject *)type, name);
    int is_property =
        found && (Py_IS_TYPE(found, &PyGetSetDescr_Type) || Py_IS_TYPE(found, &PyProperty_Type));
    if (!found) PyErr_Clear();
    Py_XDECREF(found);
    return is_property;
}

/* Calls a constructor with the arguments, or a struct's fields in order. */
static int fbpy_construct(PyObject *self, fbpy_type *type, PyObject *const *args, Py_ssize_t nargs,
                          PyObject *kwnames)
{
    const fbpy_overload *constructors = type->details->constructors;
    if (type->kind == FBPY_CLASS) {
        if (!constructors || !constructors->function) {
            return fbpy_error(PyExc_TypeError, "%s has no constructor", type->name);
        }
        if (!constructors[1].function) {
            return fbpy_was_set(constructors->function(self, args, nargs, kwnames)) == 0;
        }
        return fbpy_was_set(fbpy_dispatch(type->name, constructors, self, args, nargs,
                                          kwnames)) == 0;
    }
    if (kwnames) {
        return fbpy_error(PyExc_TypeError, "%s() got an unexpected keyword argument %R", type->name,
                          PyTuple_GET_ITEM(kwnames, 0));
    }
    void *instance = PyMem_Calloc(1, type->size);
    if (!instance) return PyErr_NoMemory() != NULL;
    if (type->details->set_defaults) type->details->set_defaults(instance);
    fbpy_attach(self, type, instance, PyMem_Free, instance, NULL);
    const PyGetSetDef *field = type->details->properties;
    for (Py_ssize_t i = 0; i < nargs; i++, field++) {
        if (!field || !field->name) {
            return fbpy_error(PyExc_TypeError, "%s() takes at most %zd arguments (%zd given)",
                              type->name, i, nargs);
        }
        if (PyObject_SetAttrString(self, field->name, args[i]) < 0) return 0;
    }
    return 1;
}

/* Sets the properties that keywords name, after a constructor has taken the other arguments. */
static int fbpy_construct_and_set(PyObject *self, fbpy_type *type, PyObject *const *args,
                                  Py_ssize_t nargs, PyObject *kwnames)
{
    const fbpy_overload *constructors = type->details->constructors;
    if (!kwnames || !type->details->built_with_keywords ||
        (constructors && fbpy_choose(constructors, args, nargs, kwnames))) {
        return fbpy_construct(self, type, args, nargs, kwnames);
    }
    Py_ssize_t count = PyTuple_GET_SIZE(kwnames);
    PyObject *values = PyList_New(0), *others = PyList_New(0);
    int ok = values && others;
    for (Py_ssize_t i = 0; ok && i < nargs + count; i++) {
        PyObject *name = i < nargs ? NULL : PyTuple_GET_ITEM(kwnames, i - nargs);
        if (name && fbpy_is_property(type->type, name)) continue;
        ok = PyList_Append(values, args[i]) == 0 && (!name || PyList_Append(others, name) == 0);
    }
    if (ok) Py_SETREF(others, PyList_AsTuple(others));
    ok = ok && others && fbpy_construct(self, type, PySequence_Fast_ITEMS(values), nargs,
                                        PyTuple_GET_SIZE(others) ? others : NULL);
    for (Py_ssize_t i = 0; ok && i < count; i++) {
        PyObject *name = PyTuple_GET_ITEM(kwnames, i);
        if (fbpy_is_property(type->type, name)) {
            ok = PyObject_SetAttr(self, name, args[nargs + i]) == 0;
        }
    }
    Py_XDECREF(values);
    Py_XDECREF(others);
    return ok;
}

static PyObject *fbpy_initialize(PyObject *self, PyObject *const *args, Py_ssize_t nargs,
                                 PyObject *kwnames)
{
    fbpy_type *type = fbpy_find_type(Py_TYPE(self));
    /* Views of the first instance would be left dangling by a second. */
    if (!type || ((fbpy_object *)self)->actual) {
        return PyErr_Format(PyExc_TypeError, "this %s cannot be constructed",
                            Py_TYPE(self)->tp_name);
    }
    if (kwnames && PyTuple_GET_SIZE(kwnames) == 0) kwnames = NULL;
    return fbpy_construct_and_set(self, type, args, nargs, kwnames) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *fbpy_init_name, *fbpy_init_method;

/* A short cut for calling a class, for as long as nobody replaces its __new__ or __init__. */
static PyObject *fbpy_instantiate(PyObject *type, PyObject *const *args, size_t nargs,
                                  PyObject *kwnames)
{
    PyObject *init = PyObject_GetAttr(type, fbpy_init_name);
    if (!init) return NULL;
    int is_own = init == fbpy_init_method && ((PyTypeObject *)type)->tp_new == PyType_GenericNew;
    Py_DECREF(init);
    if (!is_own) {
        ((PyTypeObject *)type)->tp_vectorcall = NULL;
        return PyObject_Vectorcall(type, args, nargs, kwnames);
    }
    PyObject *self = PyType_GenericAlloc((PyTypeObject *)type, 0);
    if (self && fbpy_was_set(fbpy_initialize(self, args, PyVectorcall_NARGS(nargs), kwnames)) < 0) {
        Py_CLEAR(self);
    }
    return self;
}

/* Without this, `copy` and `pickle` would give an object with no instance in it. */
static PyObject *fbpy_refuse_pickle(PyObject *self, PyObject *protocol FBPY_UNUSED)
{
    return PyErr_Format(PyExc_TypeError, "cannot pickle '%s' object", Py_TYPE(self)->tp_name);
}

/* Methods are set as attributes, so that those named for operators fill the type's slots. */
static int fbpy_add_methods(PyTypeObject *type, PyMethodDef *methods)
{
    for (; methods && methods->ml_name; methods++) {
        PyObject *method;
        if (methods->ml_flags & METH_STATIC) {
            method = PyCFunction_New(methods, (PyObject *)type);
            if (method) Py_SETREF(method, PyStaticMethod_New(method));
        } else if (methods->ml_flags & METH_CLASS) {
            method = PyDescr_NewClassMethod(type, methods);
        } else {
            method = PyDescr_NewMethod(type, methods);
        }
        if (!fbpy_add((PyObject *)type, methods->ml_name, method)) return 0;
        /* Objects that are equal by value must not hash by address. */
        if (strcmp(methods->ml_name, "__eq__") == 0 &&
            !fbpy_add((PyObject *)type, "__hash__", Py_NewRef(Py_None))) {
            return 0;
        }
    }
    return 1;
}

static int fbpy_make_base(void)
{
    static PyMemberDef members[] = {
        {"__weaklistoffset__", T_PYSSIZET, offsetof(fbpy_object, weak_references), READONLY, NULL},
        {NULL, 0, 0, 0, NULL}};
    static PyMethodDef methods[] = {FBPY_METHOD("__init__", fbpy_initialize, 0, NULL),
                                    {"__reduce__", fbpy_refuse_pickle, METH_NOARGS, NULL},
                                    {NULL, NULL, 0, NULL}};
    PyType_Slot slots[] = {{Py_tp_dealloc, (void *)fbpy_deallocate},
                           {Py_tp_traverse, (void *)fbpy_traverse},
                           {Py_tp_new, (void *)PyType_GenericNew},
                           {Py_tp_members, members},
                           {0, NULL}};
    PyType_Spec spec = {FBPY_MODULE "._Object", sizeof(fbpy_object), 0,
                        Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, slots};
    if (fbpy_base) return 1;
    fbpy_registry = PyDict_New();
    if (fbpy_registry) fbpy_base = (PyTypeObject *)PyType_FromSpec(&spec);
    return fbpy_base && fbpy_add_methods(fbpy_base, methods) &&
           (fbpy_init_name = PyUnicode_InternFromString("__init__")) &&
           (fbpy_init_method = PyObject_GetAttr((PyObject *)fbpy_base, fbpy_init_name));
}

static int fbpy_make_class(fbpy_type *type)
{
    if (type->type) return 1;
    const fbpy_class *details = type->details;
    PyObject *bases = fbpy_make_base() ? PyList_New(0) : NULL;
    for (fbpy_type *const *base = details->bases; bases && base && *base; base++) {
        if (!fbpy_make_class(*base) || PyList_Append(bases, (PyObject *)(*base)->type) < 0) {
            Py_CLEAR(bases);
        }
    }
    if (!bases) return 0;
    Py_SETREF(bases, PyList_GET_SIZE(bases) ? PyList_AsTuple(bases) : PyTuple_Pack(1, fbpy_base));
    if (!bases) return 0;

    PyType_Slot slots[32] = {{Py_tp_dealloc, (void *)fbpy_deallocate}};
    PyType_Slot doc = {Py_tp_doc, (void *)details->doc};
    PyType_Slot properties = {Py_tp_getset, details->properties};
    int count = 1;
    if (details->doc) slots[count++] = doc;
    if (details->properties) slots[count++] = properties;
    for (const PyType_Slot *slot = details->slots; slot && slot->slot; slot++) {
        slots[count++] = *slot;
    }
    PyType_Spec spec = {details->qualified_name, (int)details->instance_size, 0,
                        Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
    type->type = (PyTypeObject *)PyType_FromSpecWithBases(&spec, bases);
    Py_DECREF(bases);
    if (!type->type) return 0;
    type->type->tp_vectorcall = fbpy_instantiate;
    PyObject *address = PyLong_FromVoidPtr(type);
    int ok = address && PyDict_SetItem(fbpy_registry, (PyObject *)type->type, address) == 0;
    Py_XDECREF(address);
    return ok && fbpy_add_methods(type->type, details->methods);
}

int fbpy_add_type(PyObject *scope, const char *name, fbpy_type *type)
{
    if (type->kind == FBPY_STRUCT_DTYPE) return fbpy_add(scope, name, Py_XNewRef(fbpy_dtype(type)));
    return fbpy_make_class(type) && fbpy_add(scope, name, Py_NewRef(type->type));
}
