"""Compile each kernel that has a .pxd file. The metadata is in setup.cfg."""

import os
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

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
PACKAGE = "combinat_pmaj._kernels"
SHARED = f"{PACKAGE}._cython"  # Cython's own code, which each module would otherwise repeat
CORES = os.cpu_count() or 1


class BuildKernels(build_ext):
    """Runs Cython only for a real build, and the C compiler on all cores."""

    def run(self) -> None:
        if self.editable_mode:  # a binary in the checkout would go on running after an edit
            self.extensions = []
            return
        from Cython.Build import cythonize

        translated = cythonize(
            self.extensions,
            build_dir=self.build_temp,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            quiet=True,
        )
        for extension, result in zip(self.extensions, translated):
            extension.sources = result.sources
        self.parallel = CORES
        super().run()

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "unix":
            for extension in self.extensions:
                extension.extra_compile_args = ["-g0", "-O1" if extension.name == SHARED else "-O3"]
        super().build_extensions()
        built = [Path(self.get_ext_fullpath(extension.name)) for extension in self.extensions]
        if not all(path.exists() for path in built):  # they call one another, so all or none
            for path in built:
                path.unlink(missing_ok=True)


def extensions() -> list[Extension]:
    """They are optional: without a C compiler, the same source runs as it is."""
    kernels = sorted(Path(*PACKAGE.split(".")).glob("*.pxd"))
    sources = {f"{PACKAGE}.{path.stem}": str(path.with_suffix(".py")) for path in kernels}
    sources = {SHARED: "build/_cython.c"} | sources
    return [Extension(name, [source], optional=True) for name, source in sources.items()]


# A failed compile is silent, so a reused build folder could ship an old binary.
with tempfile.TemporaryDirectory() as folder:
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildKernels},
        options={"build": {"build_base": folder}},
    )
