"""What assignment does beyond copying bytes."""

# For each class, the routine that sizes the arrays of its objects.
fitters = {}


def detach(instance):
    """Fortran copies pointers, so freeing the arrays of one object would end those of its copy."""
    fitters[type(instance)](instance, "", -2, [0])
    return instance


def separate_copies(holder, fit, has_copy):
    fitters[holder] = fit
    if not has_copy:
        return
    shallow = holder.copy

    def copy(self):
        """Makes a copy that has dynamic arrays of its own."""
        return detach(shallow(self))

    holder.copy = copy


def object_property(native):
    def assign(owner, value):
        native.__set__(owner, value)
        detach(native.__get__(owner))

    return property(native.__get__, assign, doc=native.__doc__)


def narrowed(value, dtype, name):
    """Python's numbers have no size of their own, so they may go into single precision."""
    import numpy

    if dtype.char not in "fF" or not numpy.can_cast(value.dtype, dtype, "same_kind"):
        return value
    with numpy.errstate(over="ignore"):
        result = value.astype(dtype)
    if numpy.any(numpy.isinf(result) & numpy.isfinite(value)):
        raise OverflowError(f"a value for {name} is out of range for {dtype}")
    return result
