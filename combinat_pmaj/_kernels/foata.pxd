cimport cython

ctypedef Py_ssize_t index

@cython.final
cdef class Bijection:
    cdef long long[::1] ends, left, closed, older
    cdef public list steps
    cdef unsigned char[256] buffer
    cdef index i, size, arcs

    @cython.locals(v=index, end=index)
    cdef object load(self, object right)

    @cython.locals(k=index, start=index, large=index, small=index, r1_stop=index, r2_stop=index)
    cpdef object forward(self, object observe=*)

    @cython.locals(k=index, start=index, f=index, r2_stop=index)
    cpdef object backward(self)

    @cython.locals(j=index)
    cdef index _critical_large(self, index start, index k) except -2

    @cython.locals(j=index, best=index)
    cdef index _critical_small(self, index large, index k) except -2

    @cython.locals(j1=index, j2=index, j3=index, i1=index, i2=index)
    cdef object _algorithm_1(self, index start, index stop)

    @cython.locals(t0=index, j2=index)
    cdef object _algorithm_2(self, index start, index stop)

    cdef object _b_prime(self, index j1, index j2)

    @cython.locals(j=index, i1=index, other=index)
    cdef index _first_uncrossed_small(self, index start, index k) except -2

    @cython.locals(j1=index, j2=index, passed_large=bint)
    cdef object _algorithm_3(self, index start, index stop, index k)

    @cython.locals(j1=index, j2=index, j3=index, i1=index, i2=index)
    cdef object _algorithm_4(self, index start, index k)

    cdef index _next_large(self, index j) except -2

    cdef object _swap(self, index j1, index j2)

    cdef object _step(self, str name)

    cdef object _table(self)

    @cython.locals(v=index, j=index)
    cdef object _short_table(self)

    @cython.locals(j=index, right=list)
    cdef object _long_table(self)

cdef list _idle

@cython.locals(run=Bijection)
cpdef object small_image(bytes right, bint inverse)
