// Four rows of a sparse product at once, with their sums held in registers.
#pragma once

#include "plane.h"

namespace lanes {

struct Sums {
    Vec2 first, second;
};

// `offset` and `weight` hold the rows' first entries, then their second, and so on.
// Offsets into `x` are in bytes. A `Weight` is `real`, or `double` if lanes share it.
template <class Weight>
LANES_INLINE Sums row_sums(int width, const int *offset, const Weight *weight, const real *x) {
#define LANES_TERM(i) real(weight[i]) * *(const real *)((const char *)x + offset[i])
    real a = LANES_TERM(0), b = LANES_TERM(1), c = LANES_TERM(2), d = LANES_TERM(3);
    while (--width) {
        offset += 4;
        weight += 4;
        a += LANES_TERM(0);
        b += LANES_TERM(1);
        c += LANES_TERM(2);
        d += LANES_TERM(3);
    }
#undef LANES_TERM
    return {{a, b}, {c, d}};
}

// Rows that are padded with zeros to one `width`, and where their entries start.
struct Slice {
    int start, width, row[4];
};

struct Sparse {
    int slice_count, entry_count, column_count;
    const Slice *slices;
    const int *offset;  // of each entry's column
    const int *slot;    // of each entry among the factors
    const int *column;  // each that has an entry
    real *value;
    double *shared;  // the values again, if `is_shared`: every lane has the same
    bool is_shared;
};

LANES_INLINE Sums slice_sums(const Sparse *a, const Slice *slice, const real *x) {
    const int *offset = a->offset + slice->start;
    // Shared values are a small fraction of the size, and stay in the cache.
    if (COUNT > 1 && a->is_shared) return row_sums(slice->width, offset, a->shared + slice->start, x);
    return row_sums(slice->width, offset, a->value + slice->start, x);
}

}  // namespace lanes
