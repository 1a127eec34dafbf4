"""Other libraries' arrays.

Each function takes one kind apart, hands what was inside back to `apply`, and puts the results into
new containers. `_TAKERS` has their order. They use a library only when they hold one of its arrays.
"""

import functools
import itertools
import sys
from collections import deque
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeAlias

import numpy as np

from p2e._call import Call, Values

Taker: TypeAlias = Callable[[Call, Values, Values], Values]

#: The rows of a table that are copied at a time.
BLOCK = 8192

_LISTS = list, tuple, deque
_PYTHON_NUMBERS = {float, int}
_PANDAS_FLOATS = {
    "ArrowDtype": "float64[pyarrow]",
    "BaseMaskedDtype": "Float64",
    "SparseDtype": "Sparse[float64]",
}


def apply(call: Call, values: Values, out: Values) -> Values:
    """`out` has a place for each result, which may hold None."""
    return _first_taker(*map(type, values), *map(type, out))(call, values, out)


def refuse_units(name: str, kinds: Iterable[type]) -> None:
    if _quantities in map(_first_taker, kinds):
        _refuse_unit(name)


def _refuse_unit(name: str) -> NoReturn:
    raise TypeError(
        f"{name} has a unit, which p2e does not read; convert it, and pass plain numbers"
    )


def _quantities(call: Call, values: Values, out: Values) -> Values:
    name = next(name for name, x in call.named(values, out) if _is(x, _quantities))
    _refuse_unit(f"{call.name}: {name}")


def _lists(call: Call, values: Values, out: Values) -> Values:
    """NumPy would drop the units and the masks of their items."""

    def array(name: str, items: Any) -> Any:
        if not isinstance(items, _LISTS):
            return items
        if not _PYTHON_NUMBERS.issuperset(map(type, items)):
            kinds = _types_in(items)
            refuse_units(f"{call.name}: {name}", kinds)
            if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
                return np.ma.stack([array(name, item) for item in items])
        return np.asarray(items)

    for target in out:
        if isinstance(target, _LISTS):
            call.refuse(TypeError, "out takes arrays, not lists")
    return apply(call, [*map(array, call.arguments, values)], out)


def _types_in(items: Values) -> set[type]:
    """At any depth."""
    kinds = set(map(type, items))
    if not (nested := {kind for kind in kinds if issubclass(kind, _LISTS)}):
        return kinds
    inner = itertools.chain.from_iterable(item for item in items if type(item) in nested)
    return (kinds - nested) | _types_in(list(inner))


def _xarray(call: Call, values: Values, out: Values) -> Values:
    xarray, operands = sys.modules["xarray"], [*map(_numbers, values), *out]
    places = [i for i, x in enumerate(operands) if _is(x, _xarray)]

    def on_data(*data: Any) -> Any:
        inside = dict(zip(places, data, strict=True))
        bare = [inside.get(i, x) for i, x in enumerate(operands)]
        arrays, targets = bare[: len(values)], bare[len(values) :]
        call.check_shapes(arrays, targets, np.broadcast_shapes(*map(np.shape, data)))
        # xarray has NaN for what is missing, and that is under a mask.
        results = [np.asarray(x) if np.ma.isMA(x) else x for x in apply(call, arrays, targets)]
        return one_or_all(results)

    results = xarray.apply_ufunc(
        on_data,
        *(operands[i] for i in places),
        output_core_dims=[()] * len(out),
        # To align an `out` would be to write into a copy.
        join="exact" if places[-1] >= len(values) else xarray.get_options()["arithmetic_join"],
        dataset_join="inner",
        dask="allowed",
        keep_attrs=True,  # For the sake of the coordinates.
    )
    names = _names(call, [x for x in values if isinstance(x, xarray.DataArray)])
    for name, result in zip(names, _all(results), strict=True):
        if isinstance(result, xarray.DataArray):
            result.name = name
        for labelled in result, *(result.values() if isinstance(result, xarray.Dataset) else ()):
            labelled.attrs = {}
    return _all(results)


def _dask_tables(call: Call, values: Values, out: Values) -> Values:
    """A partition can only be a table, so each result has a pass of its own."""
    _refuse_lazy_out(call, out)
    map_partitions = sys.modules["dask.dataframe"].map_partitions
    return [
        map_partitions(functools.partial(_one_on_chunks, call, i), *values) for i in range(len(out))
    ]


def _dask(call: Call, values: Values, out: Values) -> Values:
    _refuse_lazy_out(call, out)
    dask = sys.modules["dask.array"]
    arrays = [
        x if _is(x, _dask) else dask.from_array(_without_subclass(_numbers(x)), -1, asarray=False)
        for x in values
    ]
    # Empty chunks show the type of the results, and raise now what the real ones would later.
    empty = _on_chunks(call, *(dask.utils.meta_from_array(x, ndim=1) for x in arrays))
    if not any(np.isnan(x.size) for x in arrays):
        call.check_shapes(arrays, out)
    signature = "->".join(",".join(["()"] * len(side)) for side in (values, out))
    on_chunks = functools.partial(_on_chunks, call)
    return _all(dask.apply_gufunc(on_chunks, signature, *arrays, meta=empty, allow_rechunk=True))


def _on_chunks(call: Call, *chunks: Any) -> Any:
    return one_or_all(apply(call, chunks, call.targets(None)))


def _one_on_chunks(call: Call, place: int, *chunks: Any) -> Any:
    return _all(_on_chunks(call, *chunks))[place]


def _refuse_lazy_out(call: Call, out: Values) -> None:
    if any(target is not None for target in out):
        call.refuse(
            TypeError, "a lazy array cannot go with out; drop out, or compute the array first"
        )


def _strangers(call: Call, values: Values, out: Values) -> Values:
    """A container that is not known here, but knows ufuncs. Only it can take itself apart."""
    keys = {"out": tuple(out)} if any(target is not None for target in out) else {}
    with np.errstate(all="ignore"):
        return _all(call.ufunc(*values, dtype=np.float64, **keys))


def _pandas(call: Call, values: Values, out: Values) -> Values:
    pandas = sys.modules["pandas"]
    tables = [x for x in values if _is(x, _pandas)] or [x for x in out if _is(x, _pandas)][:1]
    if len({table.ndim for table in tables}) > 1:
        call.refuse(TypeError, "a Series could pair with a DataFrame's rows or with its columns")
    axes = {
        name: functools.reduce(lambda a, b: a if a.equals(b) else a.union(b), indexes)
        for name, *indexes in zip(["index", "columns"], *(x.axes for x in tables), strict=False)
    }

    def aligned(table: Any) -> Any:
        others = {
            name: axis for name, axis in axes.items() if not axis.equals(getattr(table, name))
        }
        return table.reindex(**others) if others else table

    def labelled(name: str | None, result: Any, target: Any) -> Any:
        if _is(target, _pandas):
            return target
        kind, keys = (pandas.Series, {"name": name}) if len(axes) == 1 else (pandas.DataFrame, {})
        table = kind(np.asarray(result), **axes, **keys, copy=False)
        return table.astype(dtype) if target is None and dtype != "float64" else table

    values, dtype = [aligned(x) if _is(x, _pandas) else x for x in values], _pandas_float(tables)
    call.check_shapes(values, out, tuple(map(len, axes.values())))
    names = _names(call, [x for x in tables if x.ndim == 1])
    return list(map(labelled, names, _by_rows(call, values, out), out))


def _names(call: Call, columns: Values) -> Values:
    """As in pandas and xarray themselves, what has no name gives results with none."""
    is_named = any(column.name is not None for column in columns)
    return [name if is_named else None for name in call.results]


def _pandas_float(columns: Values) -> str:
    """The float that is stored as they are, and so has their kind of missing value."""
    for dtype in (dtype for column in columns for dtype in _dtypes(column)):
        for base in type(dtype).__mro__:
            if base.__name__ in _PANDAS_FLOATS:
                return _PANDAS_FLOATS[base.__name__]
    return "float64"


def _polars(call: Call, values: Values, out: Values) -> Values:
    def series(name: str, result: Any) -> Any:
        column = sys.modules["polars"].Series(name, np.asarray(result))
        return column.scatter(np.flatnonzero(result.mask), None) if np.ma.isMA(result) else column

    if any(_is(target, _polars) for target in out):
        call.refuse(TypeError, "out takes arrays, since a polars Series cannot be written")
    columns = [x.shape for x in values if _is(x, _polars) and len(x) != 1]
    call.check_shapes(values, out, columns[0] if columns else (1,))
    results = zip(call.results, _by_rows(call, values, out), out, strict=True)
    return [series(name, result) if target is None else target for name, result, target in results]


def _by_rows(call: Call, values: Values, out: Values) -> Values:
    """For tables. With `out`, what must be copied is copied a block at a time."""
    if all(target is None for target in out):
        return apply(call, [*map(_numbers, values)], out)
    values = [x if _needs_copy(x) else _numbers(x) for x in values]
    is_table = [_is(target, _pandas) for target in out]
    for name, target in itertools.compress(zip(call.results, out, strict=True), is_table):
        if any(dtype.kind != "f" for dtype in _dtypes(target)):
            call.refuse(TypeError, f"the out for {name} must hold floats, to cast the results to")
        # Only a write shows whether it is read-only.
        target.iloc[:1] = target.iloc[:1].to_numpy()
    _give_masks(out)
    shape = np.broadcast_shapes(*map(np.shape, (*values, *out)))

    def cut(x: Any, rows: slice) -> Any:
        is_broadcast = np.shape(x)[:1] != shape[:1] or len(np.shape(x)) < len(shape)
        return _numbers(x if is_broadcast else getattr(x, "iloc", x)[rows])

    is_copied = any(is_table) or any(map(_needs_copy, values))
    step = BLOCK if is_copied and _can_go_in_blocks(values, out) else sys.maxsize
    for start in range(0, shape[0] or 1, step):
        rows = slice(start, start + step)
        rooms = [cut(x, rows).copy() if _is(x, _pandas) else cut(x, rows) for x in out]
        results = apply(call, [cut(x, rows) for x in values], rooms)
        for target, result in itertools.compress(zip(out, results, strict=True), is_table):
            target.iloc[rows] = result
    return [new if given is None else given for new, given in zip(results, out, strict=True)]


def _can_go_in_blocks(values: Values, out: Values) -> bool:
    """Not if a later block could raise an error, or read what an earlier one wrote."""
    sources = [x for x in values if isinstance(x, np.ndarray)]
    targets = [x.values if _is(x, _pandas) else x for x in out]
    if not all(isinstance(x, np.ndarray) for x in targets) or any(x.dtype == "O" for x in sources):
        return False
    return all(
        _place(source) == _place(target) or not np.shares_memory(source, target)
        for source, target in itertools.product(sources, targets)
    )


def _place(array: Any) -> tuple[Any, ...]:
    return array.ctypes.data, array.shape, array.strides


def _pandas_arrays(call: Call, values: Values, out: Values) -> Values:
    """An Index, which gives plain arrays, or the array that is inside a Series."""
    pandas = sys.modules["pandas"]
    if any(_is(target, _pandas_arrays) for target in out):
        call.refuse(TypeError, "out takes a Series or NumPy's array, not another array of pandas")
    results = apply(call, list(map(_numbers, values)), out)
    arrays = [x for x in values if isinstance(x, pandas.api.extensions.ExtensionArray)]
    if not arrays or results[0].ndim != 1:
        return results
    return [
        pandas.array(np.asarray(result), _pandas_float(arrays)) if target is None else target
        for result, target in zip(results, out, strict=True)
    ]


def _needs_copy(x: Any) -> bool:
    """Whether it is a column of real numbers that NumPy cannot view as they are."""
    if _is(x, _polars):
        return bool(x.dtype.is_numeric() and (x.has_nulls() or x.n_chunks() > 1))
    if not _is(x, _pandas):
        return False
    dtypes = _dtypes(x)
    is_one_array = len(dtypes) <= 1 and all(isinstance(dtype, np.dtype) for dtype in dtypes)
    return not is_one_array and all(dtype.kind in "biuf" for dtype in dtypes)


def _numbers(x: Any) -> Any:
    """A column or a table as an array, with NaN or a mask for what is missing. Others stay."""
    if _is(x, _polars):
        array = x.to_numpy()
        return np.ma.MaskedArray(array, x.is_null().to_numpy()) if x.has_nulls() else array
    if not (_is(x, _pandas) or _is(x, _pandas_arrays)):
        return x
    dtypes = _dtypes(x)
    if all(isinstance(dtype, np.dtype) and dtype.kind != "O" for dtype in dtypes):
        return x.to_numpy()
    if x.ndim == 2:
        return np.column_stack([_numbers(column) for _, column in x.items()])
    # As objects, text and quantities are refused. As floats they would be converted.
    if x.dtype.kind not in "biuf" or hasattr(x.dtype, "units"):
        return x.to_numpy(object, na_value=np.nan)
    if hasattr(x.dtype, "pyarrow_dtype"):  # pandas 1.5 cannot convert these.
        return np.asarray(getattr(x, "array", x).__arrow_array__().cast("float64", safe=False))
    return x.to_numpy(np.float64, na_value=np.nan)


def _dtypes(table: Any) -> list[Any]:
    return list(dict.fromkeys(table.dtypes)) if table.ndim == 2 else [table.dtype]


def _subclasses(call: Call, values: Values, out: Values) -> Values:
    """A result gets the class alone, where a ufunc would give it the name and the unit too."""
    kind = next((type(x) for x in values if _is(x, _subclasses)), None)
    is_masked = any(map(np.ma.isMA, (*values, *out)))

    def recast(name: str, result: Any, target: Any) -> Any:
        if kind is None or target is not None or not np.ndim(result):
            return result
        if "astropy.BaseColumn" in _ancestors(kind):
            table = sys.modules["astropy.table"]
            return (table.MaskedColumn if is_masked else table.Column)(result, name, copy=False)
        return result.view(kind) if is_masked == issubclass(kind, np.ma.MaskedArray) else result

    results = (_masked if is_masked else Call.run)(call, values, out)
    return list(map(recast, call.results, results, out))


def _masked(call: Call, values: Values, out: Values) -> Values:
    """Under a mask there is NaN, so that no false number shows where the mask is lost."""
    masks = [mask for mask in map(np.ma.getmask, values) if mask is not np.ma.nomask]
    for name, target in zip(call.results, out, strict=True):
        if np.ma.getmask(target) is not np.ma.nomask and not target.mask.flags.writeable:
            call.refuse(ValueError, f"the mask of the out for {name} is read-only")
    # Objects under a mask need not be numbers.
    arrays = [x.filled(0) if np.ma.isMA(x) and x.dtype == "O" else x for x in values]
    plain = call.run(arrays, [np.asarray(x) if np.ma.isMA(x) else x for x in out])
    results = [np.ma.MaskedArray(x) if y is None else y for x, y in zip(plain, out, strict=True)]
    for result, mask in itertools.product(results, masks):
        np.copyto(np.asarray(result), np.nan, where=mask)
    _join_masks(masks, [result for result in results if np.ma.isMA(result)])
    return [x[()] if y is None and not x.ndim else x for x, y in zip(results, out, strict=True)]


def _join_masks(masks: Values, results: Values) -> None:
    """In blocks, since in place the results' masks are the arguments' own."""
    _give_masks(results)
    operands: Any = [np.False_, *masks, *(result.mask for result in results)]
    access = ["readonly"] * (1 + len(masks)) + ["writeonly"] * len(results)
    uses: Any = [[each, "overlap_assume_elementwise"] for each in access]
    flags: Any = ["external_loop", "buffered", "copy_if_overlap", "zerosize_ok"]
    with np.nditer(operands, flags, uses) as blocks:
        for block in blocks if results else ():
            joined = functools.reduce(np.logical_or, block[: 1 + len(masks)])
            for target in block[1 + len(masks) :]:
                target[...] = joined


def _give_masks(arrays: Values) -> None:
    """A masked array with nothing masked may have no mask to write to."""
    for array in arrays:
        if np.ma.isMA(array) and array.mask is np.ma.nomask:
            array.mask = False


def _without_subclass(x: Any) -> Any:
    return np.ma.MaskedArray(np.asarray(x), np.ma.getmask(x)) if np.ma.isMA(x) else np.asarray(x)


def _all(results: Any) -> Values:
    return results if isinstance(results, tuple) else (results,)


def one_or_all(results: Values) -> Any:
    return tuple(results) if len(results) > 1 else results[0]


#: From the outermost to the innermost.
_TAKERS: list[Taker] = [
    _quantities,
    _lists,
    _xarray,
    _dask_tables,
    _dask,
    _strangers,
    _pandas,
    _polars,
    _pandas_arrays,
    _subclasses,
    _masked,
    Call.run,
]

#: By package and class, so that no library has to be imported.
_KNOWN: dict[Taker, set[str]] = {
    _xarray: {"xarray.DataArray", "xarray.Dataset", "xarray.Variable", "xarray.GroupBy"},
    _dask_tables: {"dask.Series", "dask.DataFrame"},
    _dask: {"dask.Array"},
    _pandas: {"pandas.Series", "pandas.DataFrame"},
    _polars: {"polars.Series"},
    _pandas_arrays: {"pandas.Index", "pandas.ExtensionArray"},
}


def _ancestors(kind: type) -> set[str]:
    return {f"{base.__module__.partition('.')[0]}.{base.__name__}" for base in kind.__mro__}


def _is(x: Any, taker: Taker) -> bool:
    kind: type = type(x)
    return _first_taker(kind) is taker


@functools.lru_cache(maxsize=1024)
def _first_taker(*kinds: type) -> Taker:
    return min(map(_taker, kinds), key=_TAKERS.index)


def _taker(kind: type) -> Taker:
    # As in astropy and unyt, or in pint. A column or a DataArray has its unit only as a label.
    if hasattr(kind, "to_value") or hasattr(kind, "magnitude"):
        return _quantities
    if issubclass(kind, _LISTS):
        return _lists
    for taker, names in _KNOWN.items():
        if names & _ancestors(kind):
            return taker
    if kind in (np.ndarray, np.memmap) or issubclass(kind, np.generic):
        return Call.run
    if getattr(kind, "__array_ufunc__", None) not in (None, np.ndarray.__array_ufunc__):
        return _strangers
    if issubclass(kind, np.ndarray):
        return _masked if kind in (np.ma.MaskedArray, type(np.ma.masked)) else _subclasses
    return _strangers if hasattr(kind, "__array_wrap__") else Call.run
