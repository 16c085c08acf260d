"""Compile each kernel that has a .pxd file. The metadata is in setup.cfg."""

import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the C types come from the .pxd files alone
    "auto_pickle": False,
    "wraparound": False,  # the kernels use no negative index; bounds checks stay on
    "initializedcheck": False,
    "binding": False,  # plain method descriptors are the fastest to call
    "embedsignature": True,
    "embedsignature.format": "clinic",
}


def extensions() -> list[Extension]:
    sources = [str(p.with_suffix(".py")) for p in Path("combinat_pmaj/_kernels").glob("*.pxd")]
    found: list[Extension] = cythonize(
        sorted(sources), build_dir="build/c", compiler_directives=DIRECTIVES, force=True, quiet=True
    )
    for extension in found:
        extension.optional = True  # without a C compiler, the same source runs as it is
    return found


# A failed compile is silent, so a reused build folder could ship an old binary.
with tempfile.TemporaryDirectory() as folder:
    setup(ext_modules=extensions(), options={"build": {"build_base": folder}})
