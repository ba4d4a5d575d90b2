/* Python cannot call a view back. So views of memory that the binding may free hold a lease, and
 * the memory is left to the leases in place of being freed. */

typedef struct fbpy_lease {
    PyObject_HEAD
    PyObject *owner, *inherited;
    /* The memory is that of this attribute of the object at `place`, or else the object's own. */
    uintptr_t place;
    getter attribute;
    struct fbpy_lease *next, **link;
} fbpy_lease;

enum { FBPY_BUCKETS = 4096, FBPY_BUCKET_BYTES = 16 };

/* The leases that have inherited nothing yet, by their place. */
static fbpy_lease *fbpy_leases[FBPY_BUCKETS];
static PyTypeObject *fbpy_lease_type;

static fbpy_lease **fbpy_bucket(uintptr_t place)
{
    return &fbpy_leases[place / FBPY_BUCKET_BYTES % FBPY_BUCKETS];
}

static uintptr_t fbpy_place_of(PyObject *object, getter attribute)
{
    if (!attribute) return (uintptr_t)object;
    return fbpy_is_instance(object) ? (uintptr_t)fbpy_address_of(object) : (uintptr_t)attribute;
}

static void fbpy_unlist(fbpy_lease *lease)
{
    if (lease->link && (*lease->link = lease->next)) lease->next->link = lease->link;
    lease->link = NULL;
}

static int fbpy_traverse_lease(PyObject *object, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE(object));
    Py_VISIT(((fbpy_lease *)object)->owner);
    return 0;
}

static void fbpy_end_lease(PyObject *object)
{
    fbpy_lease *lease = (fbpy_lease *)object;
    PyTypeObject *type = Py_TYPE(object);
    PyObject_GC_UnTrack(object);
    fbpy_unlist(lease);
    Py_XDECREF(lease->inherited);
    Py_XDECREF(lease->owner);
    type->tp_free(object);
    Py_DECREF(type);
}

static PyObject *fbpy_new_lease(void)
{
    static PyType_Slot slots[] = {{Py_tp_dealloc, (void *)fbpy_end_lease},
                                  {Py_tp_traverse, (void *)fbpy_traverse_lease},
                                  {0, NULL}};
    static PyType_Spec spec = {FBPY_MODULE "._Lease", sizeof(fbpy_lease), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC, slots};
    if (!fbpy_lease_type) fbpy_lease_type = (PyTypeObject *)PyType_FromSpec(&spec);
    return fbpy_lease_type ? PyType_GenericAlloc(fbpy_lease_type, 0) : NULL;
}

/* The owner for a view of an `attribute` of an object or module, or of the whole of an object. */
PyObject *fbpy_lend(fbpy_frame *frame, PyObject *object, getter attribute)
{
    if (!object) return NULL;
    fbpy_lease *lease = (fbpy_lease *)fbpy_hold_owner(frame, fbpy_new_lease());
    if (!lease) return NULL;
    lease->owner = fbpy_is_instance(object) ? Py_NewRef(object) : NULL;
    lease->place = fbpy_place_of(object, attribute);
    lease->attribute = attribute;
    lease->link = fbpy_bucket(lease->place);
    if ((lease->next = *lease->link)) lease->next->link = &lease->next;
    *lease->link = lease;
    return (PyObject *)lease;
}

static PyObject *fbpy_lessor(PyObject *owner)
{
    return owner && Py_IS_TYPE(owner, fbpy_lease_type) ? ((fbpy_lease *)owner)->owner : owner;
}

/* The leases of one attribute at `place`, or of any within `bytes` of it. */
typedef struct {
    uintptr_t place;
    size_t bytes;
    getter attribute;
} fbpy_heirs;

/* Whether there are any. Each of them inherits `memory`, if that is given. */
static int fbpy_find_heirs(const fbpy_heirs *heirs, PyObject *memory)
{
    size_t buckets = heirs->bytes ? heirs->bytes / FBPY_BUCKET_BYTES + 2 : 1;
    int found = 0;
    for (size_t i = 0; i < buckets && i < FBPY_BUCKETS; i++) {
        fbpy_lease *lease = *fbpy_bucket(heirs->place + i * FBPY_BUCKET_BYTES), *next;
        for (; lease; lease = next) {
            next = lease->next;
            if (heirs->bytes ? lease->place - heirs->place >= heirs->bytes
                             : lease->place != heirs->place ||
                                   lease->attribute != heirs->attribute) {
                continue;
            }
            if (!memory) return 1;
            lease->inherited = Py_NewRef(memory);
            fbpy_unlist(lease);
            found = 1;
        }
    }
    return found;
}

/* `token` is released when the last of the heirs goes. With no memory to arrange that, never. */
static void fbpy_bequeath(const fbpy_heirs *heirs, fbpy_release release, void *token)
{
    PyObject *memory = fbpy_new_capsule(release, token);
    if (memory) fbpy_find_heirs(heirs, memory);
    else PyErr_Clear();
    Py_XDECREF(memory);
}

PyObject *fbpy_destroy(PyObject *object)
{
    fbpy_object *self = (fbpy_object *)object;
    fbpy_heirs heirs = {fbpy_place_of(object, NULL), 0, NULL};
    fbpy_release release = self->release;
    self->obj = self->actual = NULL;
    self->release = NULL;
    if (release && fbpy_find_heirs(&heirs, NULL)) fbpy_bequeath(&heirs, release, self->token);
    else if (release) release(self->token);
    return fbpy_none(!PyErr_Occurred());
}

#ifdef FORBIND_GUARD
void FBPY_FREE(void *handle);

typedef struct {
    forbind_keeper keeper;
    fbpy_heirs heirs;
} fbpy_keeper;

static void fbpy_free(void *handle)
{
    fbpy_release_guarded(FBPY_FREE, handle);
}

static int fbpy_take_over(forbind_keeper *keeper, void *handle, const void *object, size_t bytes)
{
    fbpy_heirs parts = {(uintptr_t)object, bytes, NULL};
    const fbpy_heirs *heirs = object ? &parts : &((fbpy_keeper *)keeper)->heirs;
    if (!handle) return fbpy_find_heirs(heirs, NULL);
    fbpy_bequeath(heirs, fbpy_free, handle);
    return 1;
}

/* Runs a setter, and takes over what that would free under a view. */
static PyObject *fbpy_replace(PyObject *self, PyObject *value, const fbpy_attribute *attribute)
{
    if (!(attribute->flags & FBPY_MAY_FREE)) {
        return fbpy_run_guarded(self, &value, 1, attribute->write);
    }
    fbpy_keeper own = {{fbpy_take_over},
                       {fbpy_place_of(self, attribute->read), 0, attribute->read}};
    forbind_keeper *outer = forbind1_swap_keeper(&own.keeper);
    PyObject *result = fbpy_run_guarded(self, &value, 1, attribute->write);
    forbind1_swap_keeper(outer);
    return result;
}
#else
#define fbpy_replace(self, value, attribute) fbpy_run_guarded(self, &value, 1, attribute->write)
#endif
