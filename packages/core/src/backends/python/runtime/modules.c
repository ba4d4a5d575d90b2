/* The aliases to resolve once every part of the module is there. */
static PyObject *fbpy_aliases;

PyObject *fbpy_start(PyModuleDef *definition)
{
    if (fbpy_was_set(fbpy_next_float(0)) < 0) return NULL;
    Py_XSETREF(fbpy_aliases, PyList_New(0));
    return fbpy_aliases ? PyModule_Create(definition) : NULL;
}

/* Takes over `value`. */
int fbpy_add(PyObject *scope, const char *name, PyObject *value)
{
    int ok = value && PyObject_SetAttrString(scope, name, value) == 0;
    Py_XDECREF(value);
    return ok;
}

/* Finds or makes the submodule at a dotted path. The reference is borrowed. */
PyObject *fbpy_submodule(PyObject *module, const char *path, const char *doc)
{
    while (module && *path) {
        size_t length = strcspn(path, ".");
        PyObject *name = PyUnicode_FromStringAndSize(path, (Py_ssize_t)length);
        PyObject *members = PyModule_GetDict(module);
        PyObject *inner = name ? PyDict_GetItem(members, name) : NULL;
        if (name && !inner) {
            PyObject *qualified = PyUnicode_FromFormat("%s.%U", PyModule_GetName(module), name);
            PyObject *made = qualified ? PyModule_NewObject(qualified) : NULL;
            if (made && PyDict_SetItem(members, name, made) == 0 &&
                PyDict_SetItem(PyImport_GetModuleDict(), qualified, made) == 0) {
                inner = made;
            }
            Py_XDECREF(made);
            Py_XDECREF(qualified);
        }
        Py_XDECREF(name);
        module = inner;
        path += length + (path[length] == '.');
    }
    return module && doc && PyModule_SetDocString(module, doc) < 0 ? NULL : module;
}

static PyObject *fbpy_module_dir(PyObject *module, PyObject *unused FBPY_UNUSED)
{
    PyObject *names = PySet_New(PyModule_GetDict(module)), *name, *value;
    Py_ssize_t position = 0;
    while (names && PyDict_Next(Py_TYPE(module)->tp_dict, &position, &name, &value)) {
        if (Py_IS_TYPE(value, &PyGetSetDescr_Type) && PySet_Add(names, name) < 0) Py_CLEAR(names);
    }
    if (names) Py_SETREF(names, PySequence_List(names));
    return names;
}

/* A module with variables gets a class of its own, whose properties they are. */
static int fbpy_add_variable(PyObject *module, const char *name, PyGetSetDef *variable)
{
    static PyMethodDef methods[] = {{"__dir__", fbpy_module_dir, METH_NOARGS, NULL},
                                    {NULL, NULL, 0, NULL}};
    if (PyModule_CheckExact(module)) {
        PyType_Slot slots[] = {{Py_tp_methods, methods}, {0, NULL}};
        PyType_Spec spec = {FBPY_MODULE ".module", 0, 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
                            slots};
        PyObject *type = PyType_FromSpecWithBases(&spec, (PyObject *)&PyModule_Type);
        if (!fbpy_add(module, "__class__", type)) return 0;
    }
    PyTypeObject *type = Py_TYPE(module);
    if (!fbpy_add((PyObject *)type, name, PyDescr_NewGetSet(type, variable))) return 0;
    if (!(((const fbpy_attribute *)variable->closure)->flags & FBPY_CONSTANT)) return 1;
    /* `import *` looks for constants in the dictionary. */
    PyObject *value = variable->get(module, NULL);
    int ok = value && PyDict_SetItemString(PyModule_GetDict(module), name, value) == 0;
    Py_XDECREF(value);
    return ok;
}

int fbpy_add_variables(PyObject *module, PyGetSetDef *variables)
{
    for (; variables->name; variables++) {
        if (!fbpy_add_variable(module, variables->name, variables)) return 0;
    }
    return 1;
}

/* Takes over `members`, a list of names with their values. */
int fbpy_add_enum(PyObject *scope, const char *name, PyObject *members)
{
    PyObject *type = members ? PyImport_ImportModule("enum") : NULL;
    if (type) Py_SETREF(type, PyObject_CallMethod(type, "IntEnum", "sO", name, members));
    Py_XDECREF(members);
    const char *attribute = PyModule_Check(scope) ? "__name__" : "__module__";
    if (type && !fbpy_add(type, "__module__", PyObject_GetAttrString(scope, attribute))) {
        Py_CLEAR(type);
    }
    return fbpy_add(scope, name, type);
}

int fbpy_add_alias(PyObject *module, const char *name, const char *path)
{
    PyObject *alias = Py_BuildValue("(Oss)", module, name, path);
    int ok = alias && PyList_Append(fbpy_aliases, alias) == 0;
    Py_XDECREF(alias);
    return ok;
}

/* An alias of something that is not bound is left out, like the thing itself. */
static int fbpy_resolve_alias(PyObject *root, PyObject *alias)
{
    PyObject *module;
    const char *name, *path;
    char scope[1024];
    if (!PyArg_ParseTuple(alias, "Oss", &module, &name, &path)) return 0;
    const char *dot = strrchr(path, '.'), *last = dot ? dot + 1 : path;
    PyOS_snprintf(scope, sizeof scope, "%.*s", dot ? (int)(dot - path) : 0, path);
    PyObject *source = fbpy_submodule(root, scope, NULL);
    if (!source) return 0;
    PyObject *found = NULL;
    if (!PyModule_CheckExact(source)) found = PyDict_GetItemString(Py_TYPE(source)->tp_dict, last);
    if (found && Py_IS_TYPE(found, &PyGetSetDescr_Type)) {
        return fbpy_add_variable(module, name, ((PyGetSetDescrObject *)found)->d_getset);
    }
    found = PyDict_GetItemString(PyModule_GetDict(source), last);
    return !found || fbpy_add(module, name, Py_NewRef(found));
}

PyObject *fbpy_finish(PyObject *module, int succeeded, const char *startup)
{
    for (Py_ssize_t i = 0; succeeded && i < PyList_GET_SIZE(fbpy_aliases); i++) {
        succeeded = fbpy_resolve_alias(module, PyList_GET_ITEM(fbpy_aliases, i));
    }
    Py_CLEAR(fbpy_aliases);
    if (succeeded && startup) {
        /* The module is not imported yet, but its own start-up code may look itself up. */
        PyObject *modules = PyImport_GetModuleDict(), *members = PyModule_GetDict(module);
        const char *name = PyModule_GetName(module);
        succeeded = name && PyDict_SetItemString(modules, name, module) == 0 &&
                    fbpy_was_set(PyRun_String(startup, Py_file_input, members, members)) == 0;
        PyObject *error = fbpy_take_error();
        if (error && name && PyDict_DelItemString(modules, name) < 0) PyErr_Clear();
        if (error) fbpy_restore_error(error);
    }
    if (!succeeded) Py_CLEAR(module);
    return module;
}
