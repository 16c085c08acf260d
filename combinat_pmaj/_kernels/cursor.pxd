cimport cython

from .table cimport wrap

@cython.final
cdef class Node:
    cdef public object key
    cdef public list edges

@cython.final
cdef class Edge:
    cdef public Py_ssize_t start, stop
    cdef public Node target
    cdef public object ways
    cdef public Edge sibling

@cython.final
cdef class Cursor:
    cdef Node root
    cdef object expand, decode, parent
    cdef type cls
    cdef list choices, path, right, word
    cdef Py_ssize_t head, turn, turned
    cdef size_t ticks
    cdef bint done, fresh, busy

    @cython.locals(edges=list)
    cdef list _edges(self, Node node)

    @cython.locals(node=Node, edge=Edge, position=Py_ssize_t, choice=Py_ssize_t)
    cdef object _seek(self)

    cdef object _recover(self)

    @cython.locals(edge=Edge, size=Py_ssize_t, position=Py_ssize_t, choice=Py_ssize_t)
    cdef object _advance(self)

    @cython.locals(vertex=Py_ssize_t, opener=Py_ssize_t)
    cdef object _do(self, Py_ssize_t position, Py_ssize_t choice)

    cdef object _undo(self, Py_ssize_t position, Py_ssize_t choice)
