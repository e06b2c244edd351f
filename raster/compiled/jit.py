"""The decorators of all compiled code, and the array types that a kernel's annotations are made of.

There is no `fastmath` and no `parallel`: results must equal NumPy's, and threads are the caller's.
"""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from raster.compiled import cache

if numba.config.DISABLE_JIT:
    raise ImportError("NUMBA_DISABLE_JIT is set")

_Function = TypeVar("_Function", bound=Callable[..., Any])


def array(dtype: Any, dimensions: int = 1, *, written: bool = False) -> Any:
    """The type of a C-contiguous array. One that is only read may also be given read-only."""
    return numba.types.Array(numba.from_dtype(np.dtype(dtype)), dimensions, "C", readonly=not written)


Floats = Annotated[NDArray[np.float64], array(np.float64)]
FloatRows = Annotated[NDArray[np.float64], array(np.float64, 2)]
Ints = Annotated[NDArray[np.int64], array(np.int64)]
Words = Annotated[NDArray[np.uint32], array(np.uint32)]
Pixels = Annotated[NDArray[np.uint32], array(np.uint32, 2, written=True)]

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """An entry point. It is compiled on import for its annotated types alone, so no call ever compiles."""
    types = tuple(_type_of(each.annotation) for each in inspect.signature(function).parameters.values())
    group = function.__module__.split(".")[2]
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache.folder(group))
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    dispatcher.compile(types)
    dispatcher.disable_compile()
    return cast(_Function, dispatcher)


def step(function: _Function) -> _Function:
    """A helper of kernels. It may not allocate, and in return its arrays are not reference-counted."""
    return cast(_Function, numba.njit(_nrt=False, no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """A step that is so short, and so often taken, that a call would cost more than its work."""
    return cast(
        _Function, numba.njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    )


def allocating_step(function: _Function) -> _Function:
    return cast(_Function, numba.njit(_nrt=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def share(*functions: Callable[..., Any]) -> None:
    """Let kernels call these plain functions, which stay as they are for NumPy."""
    for function in functions:
        register_jitable(error_model="numpy", _nrt=False, forceinline=True)(function)


def _type_of(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        return get_args(annotation)[1]
    if hasattr(annotation, "_fields"):
        return numba.types.BaseTuple.from_types(
            [_type_of(each) for each in annotation.__annotations__.values()], annotation
        )
    return _SCALARS[annotation]
