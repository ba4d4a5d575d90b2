// Integer arithmetic for extents. Callers' values reach it, so it neither traps nor wraps around.

// @helper forbind_max
static inline int64_t forbind_max(int64_t a, int64_t b) { return a > b ? a : b; }

// @helper forbind_min
static inline int64_t forbind_min(int64_t a, int64_t b) { return a < b ? a : b; }

// @helper forbind_abs
static inline int64_t forbind_abs(int64_t a) { return a == INT64_MIN ? INT64_MAX : a < 0 ? -a : a; }

// @helper forbind_plus
static inline int64_t forbind_plus(int64_t a, int64_t b)
{
    if (b > 0) return a > INT64_MAX - b ? INT64_MAX : a + b;
    return a < INT64_MIN - b ? INT64_MIN : a + b;
}

// @helper forbind_minus
static inline int64_t forbind_minus(int64_t a, int64_t b)
{
    if (b < 0) return a > INT64_MAX + b ? INT64_MAX : a - b;
    return a < INT64_MIN + b ? INT64_MIN : a - b;
}

// @helper forbind_signed
static inline int64_t forbind_signed(uint64_t a) { return a > INT64_MAX ? INT64_MAX : (int64_t)a; }

// @helper forbind_times
/* A product that is too large becomes an extent that no array has. */
static inline int64_t forbind_times(int64_t a, int64_t b)
{
    const double limit = 2305843009213693952.0, product = (double)a * (double)b;
    return product > limit ? (int64_t)limit : product < -limit ? -(int64_t)limit : a * b;
}

// @helper forbind_divide
static inline int64_t forbind_divide(int64_t a, int64_t b)
{
    return b == 0 ? 0 : b == -1 ? forbind_times(a, b) : a / b;
}

// @helper forbind_remainder
static inline int64_t forbind_remainder(int64_t a, int64_t b)
{
    return b == 0 || b == -1 ? 0 : a % b;
}

// @helper forbind_power
static inline int64_t forbind_power(int64_t base, int64_t exponent)
{
    int64_t result = 1;
    if (exponent < 0) return base == 1 || base == -1 ? (exponent % 2 ? base : 1) : 0;
    for (; exponent > 0; exponent /= 2, base = forbind_times(base, base)) {
        if (exponent % 2) result = forbind_times(result, base);
    }
    return result;
}
