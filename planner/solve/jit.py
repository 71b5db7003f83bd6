"""Compiling with numba, into a cache that follows the sources."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.extending import intrinsic

from planner.paths import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def kernel_cache() -> Path:
    """numba misses a change to a function in another file, so the folder is named after all kernel sources."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if b"solve.jit import" in source or path.name in ("jit.py", "pack.py", "arrays.py"):
            digest.update(source)
    return cache_folder() / f"kernels-{digest.hexdigest()[:16]}"


def _compile(function: Function, **options: Any) -> Function:
    # Set only for our own functions: a host program may have a numba cache of its own.
    saved, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(kernel_cache())
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "forceinline": False, **options}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # nowhere to write: compile on each start
        compiled = numba.njit(**options)(function)
    finally:
        numba.config.CACHE_DIR = saved
    if template := getattr(compiled, "get_call_template", None):
        compiled.get_call_template = lambda arguments, keywords: template(tuple(map(_widened, arguments)), keywords)
    return compiled


def _widened(kind: Any) -> Any:
    """Otherwise numba compiles a function again for each constant and each size of integer that it is called with."""
    return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)


def kernel(function: Function) -> Function:
    """Compiled code that Python calls. It releases the GIL and may allocate arrays."""
    return _compile(function)


def hot(function: Function) -> Function:
    """Compiled code that allocates nothing, and so runs without numba's reference counting. Python may call it."""
    return _compile(function, _nrt=False)


def inner(function: Function) -> Function:
    """Like `hot`, for kernels alone to call. It compiles faster, having no wrapper for Python."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def inline(function: Function) -> Function:
    """Like `inner`, for a small function in a hot loop."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, forceinline=True)


@intrinsic
def keep_apart(typing_context: Any) -> Any:
    """Call this in a function so that LLVM never copies it into its callers, where that would only slow compiling."""

    def mark(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.function.attributes.add("noinline")
        return context.get_dummy_value()

    return numba.types.none(), mark
