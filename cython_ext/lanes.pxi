# The arithmetic of lanes.h and plane.h, declared so that it reads as scalar code.
#
# A comparison gives a `mask`. Combine masks with `&`, `|` and `not`; choose with
# `select`; branch only on `some`, and only to skip work that no lane needs.

cdef extern from "plane.h" namespace "lanes" nogil:
    ctypedef double real
    ctypedef bint mask
    const int LANES "lanes::COUNT"

    cdef cppclass Vec2:
        real x, y
        Vec2 operator+(Vec2)
        Vec2 operator-(Vec2)

    cdef cppclass Mat2:
        real xx, xy, yx, yy
        Mat2 operator+(Mat2)
        Mat2 operator-(Mat2)
        Mat2 operator*(Mat2)
        Vec2 operator*(Vec2)

    Vec2 operator*(real, Vec2)
    Mat2 operator*(real, Mat2)
    Mat2 operator+(real, Mat2)
    Mat2 operator-(real, Mat2)

    Vec2 vec(real x, real y)
    real dot(Vec2 a, Vec2 b)
    Mat2 diagonal(real xx, real yy)
    Mat2 outer(Vec2 a, Vec2 b)
    Mat2 transposed(Mat2 a)
    Mat2 inverse(Mat2 a)

    real select(mask where, real yes, real no)
    Vec2 select(mask where, Vec2 yes, Vec2 no)
    Mat2 select(mask where, Mat2 yes, Mat2 no)
    bint some(mask where)
    real larger(real a, real b)
    real smaller(real a, real b)
    real absolute(real x)
    real sqrt(real x)
    real inverse_sqrt(real x)
    real exp(real x)
    real log(real x)

    double get(real x, int lane)
    void put(real* x, int lane, double value)

    int widest_supported()
    unsigned flush_denormals()
    void restore_denormals(unsigned before)

cdef extern from *:
    """
    #define ISOBRIDGE_TINY 1e-200
    """
    # Keeps a zero out of a divisor or a logarithm, and is itself far from underflow.
    const double TINY "ISOBRIDGE_TINY"


cdef inline real inverse_length(Vec2 v) noexcept nogil:
    """1/|v|, finite at zero: `v` times it is then the zero vector."""
    return inverse_sqrt(dot(v, v) + TINY)


cdef inline real power(real base, real exponent) noexcept nogil:
    """base**exponent, for base >= 0."""
    return exp(exponent * log(larger(base, TINY)))


cdef inline real sign(real x) noexcept nogil:
    """+1 or -1, and +1 at zero."""
    return select(x < 0.0, <real>-1.0, <real>1.0)


cdef inline void copy(real* target, const real* source, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        target[i] = source[i]


cdef inline void clear(real* target, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        target[i] = 0.0


cdef inline void fill_lane(
    real* target, int lane, const double* source, int count
) noexcept nogil:
    cdef int i
    for i in range(count):
        put(target + i, lane, source[i])


cdef inline void read_lane(
    double* target, const real* source, int lane, int count
) noexcept nogil:
    cdef int i
    for i in range(count):
        target[i] = get(source[i], lane)


cdef class Arena:
    """Zeroed, aligned memory that lives as long as this object.

    Each block is allocated apart, so that the address sanitizer sees an overrun.
    """

    cdef list blocks

    def __cinit__(self):
        self.blocks = []

    cdef void* allocate(self, size_t size) except NULL:
        cdef size_t slack = min(sizeof(real), <size_t>64) - 1
        cdef unsigned char[::1] block = np.zeros(size + slack, np.uint8)
        self.blocks.append(block)
        return <void*>((<size_t>&block[0] + slack) & ~slack)

    cdef real* reals(self, size_t count) except NULL:
        return <real*>self.allocate(count * sizeof(real))

    cdef int* integers(self, values) except NULL:
        cdef int[::1] block = np.array([*values, 0], np.intc)
        self.blocks.append(block)
        return &block[0]


cdef inline bint is_set(mask where, int lane) noexcept nogil:
    return get(select(where, <real>1.0, <real>0.0), lane) > 0.0
