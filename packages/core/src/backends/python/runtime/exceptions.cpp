#include <new>
#include <stdexcept>
#ifdef __GLIBCXX__
#include <cxxabi.h>
#endif

static PyObject *fbpy_raise(PyObject *exception, const char *message)
{
    /* An exception from a callback is the cause of whatever the library threw after it. */
    if (!PyErr_Occurred()) PyErr_Format(exception, "%s", message);
    return NULL;
}

PyObject *fbpy_translate_exception(void)
{
    try {
        throw;
#ifdef __GLIBCXX__
    } catch (const abi::__forced_unwind &) {
        /* The interpreter is ending this thread, and glibc aborts if that is held up. */
        throw;
#endif
    } catch (const std::bad_alloc &) {
        return PyErr_NoMemory();
    } catch (const std::out_of_range &error) {
        return fbpy_raise(PyExc_IndexError, error.what());
    } catch (const std::overflow_error &error) {
        return fbpy_raise(PyExc_OverflowError, error.what());
    } catch (const std::invalid_argument &error) {
        return fbpy_raise(PyExc_ValueError, error.what());
    } catch (const std::domain_error &error) {
        return fbpy_raise(PyExc_ValueError, error.what());
    } catch (const std::length_error &error) {
        return fbpy_raise(PyExc_ValueError, error.what());
    } catch (const std::range_error &error) {
        return fbpy_raise(PyExc_ValueError, error.what());
    } catch (const std::exception &error) {
        return fbpy_raise(PyExc_RuntimeError, error.what());
    } catch (...) {
        return fbpy_raise(PyExc_RuntimeError, "the library threw an unknown C++ exception");
    }
}
