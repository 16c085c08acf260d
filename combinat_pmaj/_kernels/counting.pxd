cimport cython

from . cimport small
from .cursor cimport Cursor

@cython.locals(size=Py_ssize_t, base=Py_ssize_t, cells=Py_ssize_t, counts='long long[::1]',
               beyond=dict, letters=bytearray, on_letters=bint, key=Py_ssize_t, statistic='unsigned char')
cpdef dict count_by_codes(Cursor cursor, Py_ssize_t count, bytes statistics)
