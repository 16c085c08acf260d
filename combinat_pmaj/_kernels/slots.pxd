cimport cython

from . cimport small

cdef int _add(int[::1] tree, Py_ssize_t size, Py_ssize_t place, Py_ssize_t amount) except -1

@cython.locals(total=Py_ssize_t)
cdef Py_ssize_t _sum_to(int[::1] tree, Py_ssize_t place) except -1

@cython.locals(size=Py_ssize_t, v=Py_ssize_t, end=Py_ssize_t, closed=Py_ssize_t,
               choices=list, tree='int[::1]', is_end=bytearray)
cdef list _encode_by_tree(object right)

cpdef list encode(object right)

@cython.locals(size=Py_ssize_t, v=Py_ssize_t, top=Py_ssize_t, skip=Py_ssize_t, place=Py_ssize_t,
               jump=Py_ssize_t, closing=Py_ssize_t, right=list, tree='int[::1]')
cpdef tuple decode(list choices)

@cython.locals(heights=list, height=Py_ssize_t, is_end=bytearray, v=Py_ssize_t, end=Py_ssize_t)
cpdef list profile(object right)

@cython.locals(found=list, position=Py_ssize_t)
cpdef tuple flat_halves(list heights, Py_ssize_t half)

@cython.locals(total='long long', v=Py_ssize_t, height=Py_ssize_t, slot=Py_ssize_t, choices=list)
cdef long long pairs(object right, bint nested) except -1
