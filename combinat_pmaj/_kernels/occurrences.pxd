cimport cython

from .table cimport Table

cdef Py_ssize_t _ALL

@cython.final
cdef class Search:
    cdef readonly Py_ssize_t size
    cdef tuple arguments
    cdef int[::1] letter, is_least, is_greatest, ends_arc, is_next, earlier, later
    cdef int[::1] chosen, right, least, greatest
    cdef Py_ssize_t n, room
    cdef bint apart, in_order, busy

    cpdef object count(self, Table element)

    cpdef object run(self, object right, Py_ssize_t most, list found)

    @cython.locals(v=Py_ssize_t)
    cdef int _load(self, object right) except -1

    @cython.locals(count=Py_ssize_t, ticks=size_t, j=Py_ssize_t, v=Py_ssize_t, i=Py_ssize_t)
    cdef Py_ssize_t _backtrack(self, Py_ssize_t most, list found) except -1

    @cython.locals(last=Py_ssize_t, i=Py_ssize_t, v=Py_ssize_t, end=Py_ssize_t)
    cdef Py_ssize_t _candidate(self, Py_ssize_t j, Py_ssize_t after) except -1

    cdef inline bint _fits(self, Py_ssize_t j, Py_ssize_t v) except -1

    @cython.locals(i=Py_ssize_t, other=Py_ssize_t)
    cdef inline bint _is_new(self, Py_ssize_t j, Py_ssize_t v) except -1
