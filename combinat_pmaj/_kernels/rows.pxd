cimport cython

ctypedef Py_ssize_t index

@cython.final
cdef class Tableau:
    cdef int[::1] entries, start, length, row_of

    @cython.locals(row=index, column=index, base=index, size=index, bumped=index)
    cdef index insert(self, index letter) except -1

    @cython.locals(column=index, base=index, bumped=index)
    cdef index eject(self, index row) except -1

    @cython.locals(middle=index)
    cdef inline index _first_above(self, index low, index high, index letter) except -1

    cdef inline index append(self, index row, index letter) except -1

@cython.locals(size=index, v=index, row=index, choices=list, left='int[::1]', tableau=Tableau)
cpdef list encode(object right)

@cython.locals(size=index, v=index, closing=index, opening=index, right=list, tableau=Tableau)
cpdef tuple decode(list choices)
