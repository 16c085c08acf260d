cimport cython

from .table cimport wrap

@cython.final
cdef class BlockCursor:
    cdef object next_size, parent, table
    cdef dict known
    cdef type cls
    cdef int[::1] digits, tasks, starts, points
    cdef Py_ssize_t n
    cdef size_t ticks
    cdef bint due, stale, running, done

    @cython.locals(start=Py_ssize_t, k=Py_ssize_t, left=list, block=tuple)
    cdef object _seek(self)

    @cython.locals(key=object, size=Py_ssize_t, task=Py_ssize_t)
    cdef Py_ssize_t _begin(self, Py_ssize_t start, Py_ssize_t least) except -1

    @cython.locals(k=Py_ssize_t)
    cdef int _least_places(self, Py_ssize_t first, Py_ssize_t stop) except -1

    @cython.locals(start=Py_ssize_t, stop=Py_ssize_t, resume=Py_ssize_t)
    cdef bint _advance(self) except -1

    @cython.locals(k=Py_ssize_t, bound=Py_ssize_t)
    cdef Py_ssize_t _next_places(self, Py_ssize_t start, Py_ssize_t stop) except -1

    @cython.locals(right=list, k=Py_ssize_t, start=Py_ssize_t, least=Py_ssize_t, later=Py_ssize_t,
                   place=Py_ssize_t, point=Py_ssize_t, gap=Py_ssize_t)
    cdef object _table(self)
