# The contract of a force-deformation law, and the table of all laws.
#
# A law is a pure function of (parameters, committed state, demand). It fills the whole
# response and the whole trial state, allocates nothing and loops a bounded number of
# times. A law of one direction reads x alone, and answers through `respond_axially`.

import sys

from libc.math cimport M_PI, NAN


cdef struct Demand:
    Vec2 deformation
    Vec2 increment      # since the committed state
    Vec2 rate
    real time_step
    real load_factor    # the normal force over its static value
    bint force_only     # no tangent is wanted; set only for `force_only_laws`

cdef struct Response:
    Vec2 force
    Mat2 stiffness      # d force / d deformation, the increment moving with it
    Mat2 damping        # d force / d rate; filled only by laws that use the rate

ctypedef void (*Law)(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil

# A Vec2 as kept in a struct of parameters or state.
cdef struct Pair:
    real x
    real y


cdef inline Vec2 vector(Pair stored) noexcept nogil:
    return vec(stored.x, stored.y)


cdef inline void store(Pair* target, Vec2 value) noexcept nogil:
    target.x = value.x
    target.y = value.y


cdef inline void respond_axially(
    Response* response, real force, real stiffness
) noexcept nogil:
    response.force = vec(force, 0.0)
    response.stiffness = diagonal(stiffness, 0.0)


LAWS = {}
cdef dict law_addresses = {}
# Those that heed `force_only`, and seldom need a second iteration.
cdef set force_only_laws = set()


def field_names(value, name=""):
    """The dotted name of each number in a struct, in memory order."""
    if not isinstance(value, (dict, list)):
        return (name,)
    items = value.items() if isinstance(value, dict) else enumerate(value)
    names = []
    for key, each in items:
        names += field_names(each, f"{name}.{key}" if name else key)
    return tuple(names)


cdef register(str name, Law law, parameters, state, bint uses_rate=False):
    """Publish a law. `parameters` and `state` are one struct of each of its kinds."""
    law_addresses[name] = <size_t><void*>law
    LAWS[name] = (field_names(parameters), field_names(state), uses_rate)


cdef Law find_law(str name) except NULL:
    return <Law><void*><size_t>law_addresses[name]


# A law written in Python leaves its exception here, and answers NaN.
cdef object law_failure = threading.local()


cdef raise_law_failure():
    error = law_failure.__dict__.pop("error", None)
    if error is not None:
        raise error
