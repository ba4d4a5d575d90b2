/* The base of every class. One layout lets a class have several bases. */
static PyTypeObject *fbpy_base;

static PyObject *fbpy_lessor(PyObject *owner);

static int fbpy_is_instance(PyObject *object)
{
    return object && fbpy_base && PyObject_TypeCheck(object, fbpy_base);
}

/* Whether instances of a type are Fortran's handles, of which one object may have many. */
#ifdef FORBIND_GUARD
#define fbpy_has_handles(type) ((type)->kind == FBPY_CLASS)
#define fbpy_object_at(instance, type) \
    (fbpy_has_handles(type) ? FORBIND_OBJECT_OF(instance) : (instance))
#else
#define fbpy_has_handles(type) 0
#define fbpy_object_at(instance, type) (instance)
#endif

static void *fbpy_address_of(PyObject *object)
{
    fbpy_object *self = (fbpy_object *)object;
    return self->actual ? fbpy_object_at(self->obj, self->actual) : NULL;
}

static FBPY_COLD void *fbpy_no_instance(PyObject *object, const char *where)
{
    fbpy_error(PyExc_ValueError, "%s is a %s that was deleted or never constructed", where,
               Py_TYPE(object)->tp_name);
    return NULL;
}

/* The address of the instance as a `type`, which may be one of its bases. */
void *fbpy_unwrap(PyObject *object, fbpy_type *type, const char *where)
{
    if (!PyObject_TypeCheck(object, type->type)) {
        fbpy_wrong_type(object, type->name, where);
        return NULL;
    }
    fbpy_object *self = (fbpy_object *)object;
    if (self->actual == type) return self->obj;
    if (!self->actual) return fbpy_no_instance(object, where);
    /* A Python class may derive from two of the library's, but holds an instance of only one. */
    if (fbpy_class_distance(self->actual, type) < 0) {
        fbpy_error(PyExc_TypeError, "%s must be %s, not %s", where, type->name, self->actual->name);
        return NULL;
    }
    const fbpy_class *details = self->actual->details;
    return details->upcast ? details->upcast(self->obj, type) : self->obj;
}

static void fbpy_attach(PyObject *object, fbpy_type *type, const void *instance,
                        fbpy_release release, void *token, PyObject *owner)
{
    fbpy_object *self = (fbpy_object *)object;
    self->obj = (void *)instance;
    self->actual = type;
    self->release = token ? release : NULL;
    self->token = token;
    PyObject *outer = fbpy_lessor(owner);
    if (self->release && !(owner && fbpy_has_handles(type))) self->home = object;
    else self->home = fbpy_is_instance(outer) ? ((fbpy_object *)outer)->home : NULL;
    Py_XSETREF(self->owner, Py_XNewRef(owner));
}

/* With `release`, the new object owns `token`. It keeps `owner` alive. */
PyObject *fbpy_wrap(fbpy_type *type, const void *instance, fbpy_release release, void *token,
                    PyObject *owner)
{
    PyObject *object = instance ? type->type->tp_alloc(type->type, 0) : NULL;
    if (object) fbpy_attach(object, type, instance, release, token, owner);
    else if (release && token) release(token);
    return instance ? object : Py_NewRef(Py_None);
}

/* Ends a constructor. */
PyObject *fbpy_adopt(PyObject *self, fbpy_type *type, const void *instance, fbpy_release release,
                     void *token, PyObject *owner)
{
    if (!instance) return PyErr_Format(PyExc_RuntimeError, "%s() gave no object", type->name);
    if (((fbpy_object *)self)->actual) {
        /* An argument's own code, or another thread, has constructed it meanwhile. */
        if (release && token) release(token);
        return PyErr_Format(PyExc_TypeError, "this %s is constructed already", type->name);
    }
    fbpy_attach(self, type, instance, release, token, owner);
    Py_RETURN_NONE;
}

/* Ends the objects that the library lent to a callback. */
void fbpy_expire(PyObject *object)
{
    if (!object || object == Py_None) return;
    if (!PyTuple_Check(object)) {
        ((fbpy_object *)object)->obj = ((fbpy_object *)object)->actual = NULL;
        return;
    }
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(object); i++) {
        fbpy_expire(PyTuple_GET_ITEM(object, i));
    }
}

static int fbpy_traverse(PyObject *object, visitproc visit, void *arg)
{
    fbpy_object *self = (fbpy_object *)object;
    Py_VISIT(Py_TYPE(object));
    Py_VISIT(self->owner);
    Py_VISIT(self->kept);
    return 0;
}

static void fbpy_deallocate(PyObject *object)
{
    fbpy_object *self = (fbpy_object *)object;
    PyTypeObject *type = Py_TYPE(object);
    if (type->tp_finalize && PyObject_CallFinalizerFromDealloc(object) < 0) return;
    PyObject_GC_UnTrack(object);
    /* Walking a linked list makes a chain of owners that is too long for the C stack. */
    Py_TRASHCAN_BEGIN(object, fbpy_deallocate)
    if (self->weak_references) PyObject_ClearWeakRefs(object);
    if (self->release) fbpy_give_back(self->release, self->token);
    Py_XDECREF(self->owner);
    Py_XDECREF(self->kept);
    type->tp_free(object);
    Py_DECREF(type);
    Py_TRASHCAN_END
}

/* One object that keeps several alive. Null ones are left out. */
PyObject *fbpy_owners(fbpy_frame *frame, int count, ...)
{
    PyObject *owners = PyTuple_New(count);
    va_list objects;
    va_start(objects, count);
    for (int i = 0; owners && i < count; i++) {
        PyObject *object = va_arg(objects, PyObject *);
        PyTuple_SET_ITEM(owners, i, Py_NewRef(object ? object : Py_None));
    }
    va_end(objects);
    return fbpy_hold_owner(frame, owners);
}
