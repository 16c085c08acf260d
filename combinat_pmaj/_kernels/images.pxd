cimport cython

@cython.final
cdef class Images:
    cdef int _n, _first, _stop
    cdef int[::1] _after, _before, _order

    cpdef bint is_least(self, object element) except -1

    @cython.locals(n=int, done=int, point=int, least=int, following=int, g=int)
    cpdef int smaller(self, object right, int start) except -2

    @cython.locals(n=int, k=int, point=int, image=int, theirs=int, ours=int)
    cdef bint _is_smaller(self, int g) except -1
