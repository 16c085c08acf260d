cimport cython

@cython.locals(first=Py_ssize_t, letter=Py_ssize_t)
cpdef tuple without_first(tuple word)

@cython.locals(older=list, letter=Py_ssize_t)
cpdef tuple with_newest(tuple word, Py_ssize_t slot)

@cython.locals(k=Py_ssize_t)
cpdef tuple descents(tuple word)

@cython.locals(later=Py_ssize_t, k=Py_ssize_t)
cpdef Py_ssize_t gain(tuple word, Py_ssize_t slot) except -1

@cython.locals(lengths=list, letters=list, row=list, bumped=list, place=Py_ssize_t)
cpdef tuple diagram(tuple word)
