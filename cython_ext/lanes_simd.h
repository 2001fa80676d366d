// `real` on SIMD registers. It spans two of them: their instructions are independent,
// so each runs while the other waits for a division or a square root.
#pragma once

namespace lanes {

constexpr int COUNT = 2 * LANE_WIDTH;
typedef double pack __attribute__((vector_size(8 * LANE_WIDTH)));
typedef uint64_t bits __attribute__((vector_size(8 * LANE_WIDTH)));

// What differs between instruction sets.
#if LANE_WIDTH == 8
typedef __mmask8 flags;
LANES_INLINE flags below(pack a, pack b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
LANES_INLINE flags up_to(pack a, pack b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
LANES_INLINE pack blend(flags f, pack yes, pack no) { return _mm512_mask_blend_pd(f, no, yes); }
LANES_INLINE bool raised(flags f) { return f != 0; }
LANES_INLINE pack greater_of(pack a, pack b) { return _mm512_maskz_max_pd(0xff, a, b); }
LANES_INLINE pack lesser_of(pack a, pack b) { return _mm512_maskz_min_pd(0xff, a, b); }
LANES_INLINE pack root(pack x) { return _mm512_maskz_sqrt_pd(0xff, x); }
// A 14-bit estimate and one fourth-order correction reach full precision.
LANES_INLINE pack inverse_root(pack x) {
    pack y = _mm512_maskz_rsqrt14_pd(0xff, x), e = 1.0 - x * y * y;
    return y + (y * e) * (0.5 + e * (0.375 + e * 0.3125));
}
#else
typedef decltype(pack{} < pack{}) flags;
LANES_INLINE flags below(pack a, pack b) { return a < b; }
LANES_INLINE flags up_to(pack a, pack b) { return a <= b; }
#if LANE_WIDTH == 4
LANES_INLINE pack blend(flags f, pack yes, pack no) { return _mm256_blendv_pd(no, yes, (pack)f); }
LANES_INLINE bool raised(flags f) { return _mm256_movemask_pd((pack)f) != 0; }
LANES_INLINE pack greater_of(pack a, pack b) { return _mm256_max_pd(a, b); }
LANES_INLINE pack lesser_of(pack a, pack b) { return _mm256_min_pd(a, b); }
LANES_INLINE pack root(pack x) { return _mm256_sqrt_pd(x); }
#else
LANES_INLINE pack blend(flags f, pack yes, pack no) {
    return (pack)(((bits)f & (bits)yes) | (~(bits)f & (bits)no));
}
LANES_INLINE bool raised(flags f) { return f[0] | f[1]; }
LANES_INLINE pack greater_of(pack a, pack b) { return blend(b < a, a, b); }
LANES_INLINE pack lesser_of(pack a, pack b) { return blend(a < b, a, b); }
LANES_INLINE pack root(pack x) { return pack{std::sqrt(x[0]), std::sqrt(x[1])}; }
#endif
LANES_INLINE pack inverse_root(pack x) { return 1.0 / root(x); }
#endif

struct real {
    pack first, second;
    real() = default;
    real(double x) : first(x - pack{}), second(x - pack{}) {}
    real(pack a, pack b) : first(a), second(b) {}
    // Copied register by register: a block copy would force both through memory.
    real(const real &x) : first(x.first), second(x.second) {}
    real &operator=(const real &x) {
        first = x.first;
        second = x.second;
        return *this;
    }
};

typedef double __attribute__((may_alias)) element;
LANES_INLINE double get(const real &x, int lane) { return ((const element *)&x)[lane]; }
LANES_INLINE void put(real *x, int lane, double value) { ((element *)x)[lane] = value; }

struct mask {
    flags first, second;
    mask() = default;
    mask(bool all) : first(all ? flags(~flags{}) : flags{}), second(first) {}
    mask(flags a, flags b) : first(a), second(b) {}
};

#define LANES_ARITHMETIC(op)                                        \
    LANES_INLINE real operator op(const real &a, const real &b) {   \
        return {a.first op b.first, a.second op b.second};          \
    }                                                               \
    LANES_INLINE void operator op##=(real &a, const real &b) { a = a op b; }
LANES_ARITHMETIC(+)
LANES_ARITHMETIC(-)
LANES_ARITHMETIC(*)
LANES_ARITHMETIC(/)
LANES_INLINE real operator-(const real &x) { return {-x.first, -x.second}; }

LANES_INLINE mask operator<(const real &a, const real &b) {
    return {below(a.first, b.first), below(a.second, b.second)};
}
LANES_INLINE mask operator<=(const real &a, const real &b) {
    return {up_to(a.first, b.first), up_to(a.second, b.second)};
}
LANES_INLINE mask operator>(const real &a, const real &b) { return b < a; }
LANES_INLINE mask operator>=(const real &a, const real &b) { return b <= a; }
LANES_INLINE mask operator&(mask a, mask b) {
    return {flags(a.first & b.first), flags(a.second & b.second)};
}
LANES_INLINE mask operator|(mask a, mask b) {
    return {flags(a.first | b.first), flags(a.second | b.second)};
}
// Cython writes `not a` as `!(a != 0)`.
LANES_INLINE mask operator!=(mask a, int) { return a; }
LANES_INLINE mask operator!(mask a) { return {flags(~a.first), flags(~a.second)}; }

LANES_INLINE real select(mask where, const real &yes, const real &no) {
    return {blend(where.first, yes.first, no.first), blend(where.second, yes.second, no.second)};
}
LANES_INLINE bool some(mask where) { return raised(where.first | where.second); }
LANES_INLINE real larger(const real &a, const real &b) {
    return {greater_of(a.first, b.first), greater_of(a.second, b.second)};
}
LANES_INLINE real smaller(const real &a, const real &b) {
    return {lesser_of(a.first, b.first), lesser_of(a.second, b.second)};
}
LANES_INLINE pack unsigned_of(pack x) { return (pack)((bits)x & (~0ULL >> 1)); }

// exp(x) = 2^k exp(r) with |r| <= ln(2)/2, where 13 Taylor terms give 1e-16.
LANES_INLINE pack exponential(pack x) {
    const double rounder = 0x1.8p52;
    x = lesser_of(709.0 - pack{}, greater_of(-708.0 - pack{}, x));
    pack shifted = x * 1.4426950408889634 + rounder, k = shifted - rounder;
    pack r = x - k * 0x1.62e42fee00000p-1 - k * 0x1.a39ef35793c76p-33;
    pack r2 = r * r, r4 = r2 * r2;
    pack low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    pack middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    pack high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600);
    pack series = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)));
    return series * (pack)(((bits)shifted + 1023) << 52);
}

// log(x) = k ln(2) + 2 atanh((m - 1)/(m + 1)) with m near 1, for normal x > 0.
LANES_INLINE pack logarithm(pack x) {
    const uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
    bits exponent = ((bits)x + (one - root_half)) >> 52;
    pack m = (pack)((bits)x + one - (exponent << 52));
    pack k = (pack)(exponent | 0x4330000000000000) - (0x1p52 + 1023);
    pack s = (m - 1.0) / (m + 1.0), z = s * s, z2 = z * z, z4 = z2 * z2;
    pack low = (1.0 / 3 + z * (1.0 / 5)) + z2 * (1.0 / 7 + z * (1.0 / 9));
    pack high = (1.0 / 11 + z * (1.0 / 13)) + z2 * (1.0 / 15 + z * (1.0 / 17));
    pack series = low + z4 * (high + z4 * (1.0 / 19));
    return k * 0.6931471805599453 + 2.0 * (s + s * z * series) + (x - x);
}

#define LANES_FUNCTION(name, of_pack) \
    LANES_INLINE real name(const real &x) { return {of_pack(x.first), of_pack(x.second)}; }
LANES_FUNCTION(absolute, unsigned_of)
LANES_FUNCTION(sqrt, root)
LANES_FUNCTION(inverse_sqrt, inverse_root)
LANES_FUNCTION(exp, exponential)
LANES_FUNCTION(log, logarithm)

}  // namespace lanes

// Lets Cython turn a struct of `real` into a dict, which tells Python its field names.
static inline PyObject *PyFloat_FromDouble(const lanes::real &x) {
    return PyFloat_FromDouble(x.first[0]);
}
