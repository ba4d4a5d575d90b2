#include <memory>
#include <string>
#include <vector>

static inline PyObject *fbpy_from_std(const std::string *string)
{
    if (!string) Py_RETURN_NONE;
    return fbpy_from_string(string->data(), (int64_t)string->size(), FBPY_COUNTED);
}

template <typename T> static void fbpy_fill(std::vector<T> &vector, const fbpy_array &array)
{
    const T *first = static_cast<const T *>(array.data);
    vector.assign(first, first + array.size);
}

static inline void fbpy_fill(std::vector<std::string> &vector, const fbpy_array &array)
{
    const fbpy_string *strings = static_cast<const fbpy_string *>(array.data);
    for (Py_ssize_t i = 0; i < array.size; i++) {
        vector.emplace_back(strings[i].data, strings[i].size);
    }
}

template <typename T, typename V> static void fbpy_put(void *data, size_t index, const V &value)
{
    static_cast<typename std::remove_const<T>::type *>(data)[index] = value;
}

template <typename T> static void fbpy_put(void *data, size_t index, const std::string &value)
{
    fbpy_string string = {const_cast<char *>(value.data()), (Py_ssize_t)value.size()};
    static_cast<fbpy_string *>(data)[index] = string;
}

template <typename T>
static PyObject *fbpy_from_vector(fbpy_frame *frame, const std::vector<T> *vector, fbpy_type *type,
                                  int flags)
{
    if (!vector) Py_RETURN_NONE;
    fbpy_array array;
    fbpy_describe(&array, type, 1, flags, "the result");
    array.shape[0] = (Py_ssize_t)vector->size();
    if (!fbpy_allocate(frame, &array)) return NULL;
    for (size_t i = 0; i < vector->size(); i++) fbpy_put<T>(array.data, i, (*vector)[i]);
    return fbpy_from_array(&array);
}

static inline void *fbpy_upcast(void *instance, const fbpy_type *type, const fbpy_type *wanted)
{
    if (type == wanted) return instance;
    return type->details->upcast ? type->details->upcast(instance, wanted) : NULL;
}

template <typename T> static void fbpy_delete(void *pointer)
{
    delete static_cast<T *>(pointer);
}

static inline PyObject *fbpy_from_strings(fbpy_frame *frame, const std::string *first, int64_t size)
{
    if (!first) Py_RETURN_NONE;
    std::vector<std::string> strings(first, first + (size < 0 ? 0 : size));
    return fbpy_from_vector(frame, &strings, FBPY_TYPE(counted), FBPY_LIST);
}

/* A vector holds its objects by value, so they are copied both ways. */
template <typename T> static void fbpy_fill_objects(std::vector<T> &vector, const fbpy_array &array)
{
    T *const *objects = static_cast<T *const *>(array.data);
    for (Py_ssize_t i = 0; i < array.size; i++) vector.push_back(*objects[i]);
}

template <typename T>
static PyObject *fbpy_from_objects(const std::vector<T> *vector, fbpy_type *type)
{
    if (!vector) Py_RETURN_NONE;
    std::vector<std::unique_ptr<T>> copies;
    for (const T &object : *vector) copies.push_back(std::unique_ptr<T>(new T(object)));
    PyObject *list = PyList_New((Py_ssize_t)copies.size());
    for (size_t i = 0; list && i < copies.size(); i++) {
        T *copy = copies[i].release();
        PyObject *item = fbpy_wrap(type, copy, fbpy_delete<T>, copy, NULL);
        if (item) PyList_SET_ITEM(list, (Py_ssize_t)i, item);
        else Py_CLEAR(list);
    }
    return list;
}

template <typename T> static PyObject *fbpy_from_shared(fbpy_type *type, std::shared_ptr<T> shared)
{
    if (!shared) Py_RETURN_NONE;
    typedef std::shared_ptr<const void> holder;
    return fbpy_wrap(type, shared.get(), fbpy_delete<holder>, new holder(shared), NULL);
}

/* Makes a shared_ptr that keeps the Python object alive. */
template <typename T> static std::shared_ptr<T> fbpy_share(PyObject *object, T *instance)
{
    if (!instance || !object) return std::shared_ptr<T>();
    Py_INCREF(object);
    return std::shared_ptr<T>(instance, [object](T *) {
        if (!Py_IsInitialized()) return;
        PyGILState_STATE state = PyGILState_Ensure();
        Py_DECREF(object);
        PyGILState_Release(state);
    });
}
