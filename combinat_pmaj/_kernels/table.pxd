cimport cython

ctypedef unsigned long long word

@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t _ones(word bits) noexcept

@cython.locals(total=Py_ssize_t, ends=word, one=word, v=Py_ssize_t, end=Py_ssize_t)
cdef Py_ssize_t _small_pairs(bytes right, bint nested) except -1

@cython.locals(total='long long', v=Py_ssize_t, height=Py_ssize_t, slot=Py_ssize_t, choices=list)
cdef long long _large_pairs(object right, bint nested) except -1

cdef long long _pairs(object right, bint nested) except -1

cdef long long _pmaj(object right) except -1

cpdef object stored(object right)

@cython.locals(total=Py_ssize_t, one=word, ends=word, tops=word, earlier=word,
               v=Py_ssize_t, end=Py_ssize_t)
cdef Py_ssize_t _small_pmaj(bytes right) except -1

@cython.locals(size=Py_ssize_t, left='int[::1]', closed='int[::1]',
               stack='int[::1]', v=Py_ssize_t, end=Py_ssize_t, total='long long',
               depth=Py_ssize_t, since=Py_ssize_t)
cdef long long _large_pmaj(tuple right) except -1

cdef class Table:
    cdef public object _right
    cdef public object _parent
    cdef public object _blocks

@cython.locals(element=Table)
cpdef object wrap(type cls, object right, object parent)
