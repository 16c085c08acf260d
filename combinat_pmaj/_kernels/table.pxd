cimport cython

ctypedef unsigned long long word

@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t _ones(word bits) noexcept

@cython.locals(total='long long', ends=word, one=word, v=Py_ssize_t, end=Py_ssize_t,
               height=Py_ssize_t, slot=Py_ssize_t, choices=list)
cdef long long _pairs(tuple right, bint nested) except -1

@cython.locals(total=Py_ssize_t, one=word, ends=word, tops=word, earlier=word,
               v=Py_ssize_t, end=Py_ssize_t)
cdef Py_ssize_t _small_pmaj(tuple right) except -1

@cython.locals(size=Py_ssize_t, left='int[::1]', closed='int[::1]',
               stack='int[::1]', v=Py_ssize_t, end=Py_ssize_t, total='long long',
               depth=Py_ssize_t, since=Py_ssize_t)
cdef long long _large_pmaj(tuple right) except -1

cdef class Table:
    cdef public tuple _right
    cdef public object _parent
    cdef public object _blocks

@cython.locals(element=Table)
cpdef object wrap(type cls, tuple right, object parent)
