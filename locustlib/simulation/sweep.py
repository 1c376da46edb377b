"""Many runs at once, on any executor."""

import inspect
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, Executor, as_completed
from typing import Any, NamedTuple

import cloudpickle

from .. import _checks
from ..model.model import AnyModel, require
from .feedback import progress_bar
from .problem import pose
from .run import Run, compute


class Outcome(NamedTuple):
    """One case of a sweep. `value` is the Run or its measure; if `error` is set, it is None."""

    parameters: AnyModel
    seed: int
    value: Any
    error: str | None


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _run_case(p: AnyModel, seed: int, packed: bytes) -> tuple[Outcome, list[str]]:
    """Runs in a worker, whose warnings nobody would see, so they are returned instead."""
    try:
        measure, options = cloudpickle.loads(packed)
        notes: list[str] = []
        run = compute(pose(p, seed=seed, **options), progress=False, warn=notes.append)
        if run.stop_reason != "finished":
            return Outcome(p, seed, None, run.stop_reason), []
        value = run if measure is None else measure(run)
        return Outcome(p, seed, value, None), notes
    except Exception as error:
        return Outcome(p, seed, None, _describe(error)), []


def _listed(name: str, values: Any, single: Any) -> list[Any]:
    items = [values] if isinstance(values, single) else values
    if not isinstance(items, Iterable) or not (items := list(items)):
        raise ValueError(f"{name}={_checks.show(values)} lists no cases. Give a list of them.")
    return items


def _check_options(sets: list[AnyModel], options: dict[str, Any]) -> None:
    """Refuse at once what would make every case fail."""
    known = [name for name in inspect.signature(pose).parameters if name not in ("p", "seed")]
    for name in options:
        _checks.choice("option", name, known)
    for p in sets:
        try:
            pose(p, **options)
            return
        except (TypeError, ValueError):
            if p is sets[-1]:
                raise


def _own_pool(workers: int) -> Any:
    # Unlike the standard pool, loky needs no `if __name__ == "__main__"` in the user's script.
    import loky

    return loky.ProcessPoolExecutor(min(workers, loky.cpu_count()))


def sweep(
    parameters: AnyModel | Iterable[AnyModel],
    *,
    seeds: Iterable[int] = (0,),
    measure: Callable[[Run], Any] | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    **options: Any,
) -> list[Outcome]:
    """Simulate every parameter set with every seed, in parallel.

    A case that fails is reported in its outcome and in a warning, and the others go on. Ctrl-C
    returns the cases that are done, and marks the rest "interrupted".

    Parameters
    ----------
    parameters : Parameters or Model, or a list of them
    seeds : list of int
    measure : callable, optional
        Applied to each Run in the worker, as in ``lambda run: run.onset``, so that only its
        result comes back. Without it, every Run is held in memory.
    executor : concurrent.futures.Executor, optional
        By default, one process per core. For a Dask cluster, pass ``client.get_executor()``.
        It is left open.
    progress : bool
        Show a bar if the sweep takes more than two seconds.
    **options
        Passed to :func:`simulate`.

    Returns
    -------
    list of Outcome
        With fields `parameters`, `seed`, `value` and `error`, in order of parameters, then seeds.
    """
    sets = _listed("parameters", parameters, AnyModel)
    for p in sets:
        require(p)
    seeds = [_checks.integer("seeds", seed) for seed in _listed("seeds", seeds, str)]
    if not (measure is None or callable(measure)):
        raise TypeError(f"measure={_checks.show(measure)} is not a function. Give one of a Run.")
    if not (executor is None or isinstance(executor, Executor)):
        raise TypeError(
            f"executor={_checks.show(executor)} is not an Executor. "
            "Give one from concurrent.futures, or Dask's client.get_executor()."
        )
    _check_options(sets, options)
    packed = cloudpickle.dumps((measure, options))  # so that a lambda reaches any worker
    cases = [(p, seed) for p in sets for seed in seeds]
    outcomes = [Outcome(p, seed, None, "interrupted") for p, seed in cases]
    notes: list[str] = []

    def run_batch(indices: Iterable[int], workers: int) -> list[int]:
        """Run some cases, and return those that were lost with a worker process."""
        pool, futures, lost = executor or _own_pool(workers), {}, []
        try:
            for index in indices:
                futures[pool.submit(_run_case, *cases[index], packed)] = index
            for future in as_completed(futures):
                index = futures[future]
                try:
                    outcomes[index], said = future.result()
                    notes.extend(said)
                except Exception as error:
                    outcomes[index] = Outcome(*cases[index], None, _describe(error))
                    if isinstance(error, BrokenExecutor):
                        lost.append(index)
                bar.update(bar.n < len(cases))
        finally:
            if executor is None:
                pool.shutdown(kill_workers=not all(future.done() for future in futures))  # type: ignore[call-arg]
            else:
                for future in futures:
                    future.cancel()
        return lost

    with progress_bar(len(cases), "runs", progress) as bar:
        try:
            lost = run_batch(range(len(cases)), len(cases))
            # A dead worker takes the whole pool down. Alone, only the guilty case fails again.
            for index in lost if executor is None else []:
                run_batch([index], 1)
        except KeyboardInterrupt:
            pass
    if errors := [outcome.error for outcome in outcomes if outcome.error]:
        notes.append(f"{len(errors)} of {len(cases)} cases have no value. The first: {errors[0]}")
    for note in dict.fromkeys(notes):
        warnings.warn(note, stacklevel=2)
    return outcomes
