cimport cython

@cython.locals(rest=Py_ssize_t, done=Py_ssize_t)
cpdef add_block(list values, Py_ssize_t block, Py_ssize_t others, object weight, object times)

@cython.locals(masks='long long[::1]', last=Py_ssize_t, k=Py_ssize_t, b=Py_ssize_t,
               whole='long long', rest='long long', lowest=Py_ssize_t, later=dict, key=object)
cpdef take_blocks(list sets, list values, list blocks, list weights, object times, list waiting)
