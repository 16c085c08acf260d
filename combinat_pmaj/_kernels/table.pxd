cimport cython

from . cimport slots, small
from .foata cimport small_image

cdef Py_ssize_t _SMALL_SIZE

cdef bint _is_small(object right) except -1

cdef long long _pairs(object right, bint nested) except -1

cdef long long _pmaj(object right) except -1

cpdef object stored(object right)

@cython.locals(size=Py_ssize_t, left='int[::1]', closed='int[::1]',
               stack='int[::1]', v=Py_ssize_t, end=Py_ssize_t, total='long long',
               depth=Py_ssize_t, since=Py_ssize_t)
cdef long long _large_pmaj(tuple right) except -1

cdef class Table:
    cdef public object _right
    cdef public object _parent
    cdef public object _blocks

    cpdef object _image(self, object right)

@cython.locals(keys=list, element=Table, right=bytes, key='long long', one='long long',
               v=Py_ssize_t, end=Py_ssize_t)
cpdef list path_keys(list elements)

@cython.locals(element=Table)
cpdef object wrap(type cls, object right, object parent)
