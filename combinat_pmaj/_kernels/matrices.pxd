cimport cython

@cython.locals(last_use='int[::1]', k=Py_ssize_t, result=list)
cpdef list product(Py_ssize_t size, int[::1] rows, int[::1] columns, int[::1] kinds,
                   object entries, object plus, list vector)
