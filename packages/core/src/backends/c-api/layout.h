// The fixed text around the checks of struct layouts: before and after those of C++, then of C.
// @part
// C and Fortran lay these structs out as they were declared to Forbind.
#if __cplusplus >= 201103L && !defined(FORBIND_NO_LAYOUT_CHECK)
#include <cstddef>
#include <type_traits>
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Winvalid-offsetof"
#endif
#ifndef SHROUD_CHECK_FIELD
#if __cplusplus >= 201703L || __GNUC__ >= 7 || __clang_major__ >= 5
#define SHROUD_IS_AGGREGATE(T) __is_aggregate(T)
#else
#define SHROUD_IS_AGGREGATE(T) false
#endif

template <typename A, typename B>
constexpr bool ShroudSameKind()
{
    return sizeof(A) == sizeof(B) &&
        std::is_floating_point<typename std::remove_all_extents<A>::type>::value ==
        std::is_floating_point<typename std::remove_all_extents<B>::type>::value;
}

// Initializes only a field that can stand for `Field`.
template <typename Field>
struct ShroudLike {
    template <typename T, typename = typename std::enable_if<std::is_same<T, Field>::value ||
        (std::is_scalar<T>::value && std::is_scalar<Field>::value && ShroudSameKind<T, Field>())
    >::type>
    operator T() const;
};
#define SHROUD_LIKE(Twin, field) ShroudLike<decltype(Twin::field)>()

// Whether a struct has fields of these kinds in this order, whatever their names.
#define SHROUD_IN_ORDER(Twin, ...) \
    template <typename T> constexpr auto Twin##_in_order(int) -> decltype(T{__VA_ARGS__}, true) \
    { return SHROUD_IS_AGGREGATE(T) && sizeof(T) == sizeof(Twin); } \
    template <typename T> constexpr bool Twin##_in_order(long) { return false; }

// A field is found by its name. If the header has another name for it, the order decides.
#define SHROUD_CHECK_FIELD(Twin, Type, field, message) \
    template <typename T> constexpr auto Twin##_has_##field(int) -> decltype(&T::field, true) \
    { return offsetof(Twin, field) == offsetof(T, field) && \
        ShroudSameKind<decltype(Twin::field), decltype(T::field)>(); } \
    template <typename T> constexpr bool Twin##_has_##field(long) \
    { return !std::is_array<decltype(Twin::field)>::value && Twin##_in_order<T>(0); } \
    static_assert(Twin##_has_##field<Type>(0), message)
#endif
// @part
#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
#endif
// @part
// Fortran lays these structs out as they were declared to Forbind.
#if (defined(__GNUC__) || __STDC_VERSION__ >= 201112L) && defined(__has_include) && \
    !defined(__cplusplus) && !defined(FORBIND_NO_LAYOUT_CHECK)
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
#undef _Static_assert /* Under -std=c99, glibc has a macro that drops the message. */
#endif
#define SHROUD_IS_REAL(T, element) \
    _Generic(((T *) 0)->element, float: 1, double: 1, long double: 1, default: 0)
#define SHROUD_SAME_PLACE(A, a, B, b) \
    (offsetof(A, a) == offsetof(B, b) && sizeof(((A *) 0)->a) == sizeof(((B *) 0)->b))
// @part
#undef SHROUD_SAME_PLACE
#undef SHROUD_IS_REAL
#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
#endif
