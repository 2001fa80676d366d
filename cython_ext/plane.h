// Vectors and matrices in the plane, so that a law reads like its equations.
#pragma once

#include "lanes.h"

namespace lanes {

struct Vec2 {
    real x, y;
};
// Row, then column: for a tangent, `xy` is the change of force x with deformation y.
struct Mat2 {
    real xx, xy, yx, yy;
};
typedef const Vec2 &Vector;
typedef const Mat2 &Matrix;

LANES_INLINE Vec2 vec(const real &x, const real &y) { return {x, y}; }
LANES_INLINE Vec2 operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y}; }
LANES_INLINE Vec2 operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y}; }
LANES_INLINE Vec2 operator*(const real &s, Vector a) { return {s * a.x, s * a.y}; }
LANES_INLINE real dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
LANES_INLINE Vec2 select(mask where, Vector yes, Vector no) {
    return {select(where, yes.x, no.x), select(where, yes.y, no.y)};
}

LANES_INLINE Mat2 diagonal(const real &xx, const real &yy) { return {xx, 0.0, 0.0, yy}; }
LANES_INLINE Mat2 outer(Vector a, Vector b) { return {a.x * b.x, a.x * b.y, a.y * b.x, a.y * b.y}; }
LANES_INLINE Mat2 transposed(Matrix a) { return {a.xx, a.yx, a.xy, a.yy}; }
LANES_INLINE Mat2 operator+(Matrix a, Matrix b) {
    return {a.xx + b.xx, a.xy + b.xy, a.yx + b.yx, a.yy + b.yy};
}
LANES_INLINE Mat2 operator-(Matrix a, Matrix b) {
    return {a.xx - b.xx, a.xy - b.xy, a.yx - b.yx, a.yy - b.yy};
}
// A number added to a matrix stands for that multiple of the identity.
LANES_INLINE Mat2 operator+(const real &s, Matrix a) { return {s + a.xx, a.xy, a.yx, s + a.yy}; }
LANES_INLINE Mat2 operator-(const real &s, Matrix a) { return {s - a.xx, -a.xy, -a.yx, s - a.yy}; }
LANES_INLINE Mat2 operator*(const real &s, Matrix a) {
    return {s * a.xx, s * a.xy, s * a.yx, s * a.yy};
}
LANES_INLINE Vec2 operator*(Matrix a, Vector v) {
    return {a.xx * v.x + a.xy * v.y, a.yx * v.x + a.yy * v.y};
}
LANES_INLINE Mat2 operator*(Matrix a, Matrix b) {
    return {a.xx * b.xx + a.xy * b.yx, a.xx * b.xy + a.xy * b.yy,
            a.yx * b.xx + a.yy * b.yx, a.yx * b.xy + a.yy * b.yy};
}
LANES_INLINE Mat2 inverse(Matrix a) {
    return (1.0 / (a.xx * a.yy - a.xy * a.yx)) * Mat2{a.yy, -a.xy, -a.yx, a.xx};
}
LANES_INLINE Mat2 select(mask where, Matrix yes, Matrix no) {
    return {select(where, yes.xx, no.xx), select(where, yes.xy, no.xy),
            select(where, yes.yx, no.yx), select(where, yes.yy, no.yy)};
}

}  // namespace lanes
