"""Compiles what a recipe needs, and runs its stages in turn."""

from typing import Any

from linewright.engine import run as run_module
from linewright.engine import search, station_builder
from linewright.engine.budget import Budget
from linewright.engine.kinds import Decoder, Neighborhood, SideRule, TaskRule
from linewright.engine.recipe import Method, Recipe
from linewright.engine.run import Run
from linewright.engine.wiring import address_of, blaming
from linewright.kernel import plugs
from linewright.model.line import Line


def prepare(recipe: Recipe, line: Line | None = None) -> None:
    """Loads or compiles the recipe's kernels. Given a line, only those of the stages that run on it."""
    kernels: list[Any] = [*run_module.KERNELS]
    if tie_kernel := recipe.objective.tie_kernel():
        address_of(recipe.objective)
        kernels.append(tie_kernel)
    for component in recipe.components(line):
        kernels += component.kernels
        if isinstance(component, Decoder):
            kernels += [*search.KERNELS, *(() if component.compiled else station_builder.KERNELS)]
            plugs.first_in_priority.address(plugs.task_choice)
            plugs.sooner_side.address(plugs.side_choice)
        if isinstance(component, Decoder | SideRule | TaskRule | Neighborhood):
            address_of(component)
    for kernel in kernels:
        kernel.compile()


def run_method(run: Run, method: Method) -> None:
    if method.solver:
        run._polishing = method.solver.polishes
        if not (run.solved and run.stopped):
            with blaming(method.solver):
                method.solver.solve(run)
        run._polishing = False
    elif method.decoder:
        if not (run.solved and run.stopped):
            search.run_search(run, method, method.decoder)
    else:
        _run_stages(run, method)


def _run_stages(run: Run, method: Method) -> None:
    whole = run._budget
    stages = [stage for stage in method.stages or () if stage.when.holds(run.line)]
    for number, stage in enumerate(stages):
        if run._interrupted or (whole.is_spent and run._meter.evaluations):
            break
        share = stage.share or (1 if stage.stop.has_limit else 1 / (len(stages) - number))
        run._budget = Budget(run._meter, stage.stop, run.line.size, whole, share)
        run_method(run, stage)
    run._budget = whole
