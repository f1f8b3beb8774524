"""linewright check"""

import json
import logging
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from linewright.cli.file_options import printable, with_problem
from linewright.cli.search_options import AsJson

if TYPE_CHECKING:
    from linewright.engine.review import Review
    from linewright.model.problem import Problem


@with_problem
def command(
    problem: "Problem",
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan as .json, .csv or .xlsx.")],
    retime: Annotated[bool, typer.Option("--retime", help="Work out every start time afresh.")] = False,
    as_json: AsJson = False,
) -> None:
    """Judge a saved or edited plan, and name every rule it breaks. Blank start times are worked out."""
    from linewright.cli.app import FAILED
    from linewright.engine.review import review
    from linewright.engine.writing import read_draft

    draft = read_draft(problem, plan)
    found = review(problem, draft.without_times() if retime else draft)
    for note in found.notes:
        logging.getLogger("linewright").info("note: %s", printable(note))
    if as_json:
        print(json.dumps(found.to_dict(), indent=2))
    else:
        _print(found)
    if found.violations:
        raise typer.Exit(FAILED)


def _print(found: "Review") -> None:
    from linewright.cli.plan_text import print_plan, say
    from linewright.report.plan.tables import counted

    if not found.violations:
        print_plan(found.problem, found.plan)
        say("The plan is valid: it breaks no rule.", colour="green")
        return
    say(f"The plan breaks {counted(len(found.violations), 'rule')}:", bold=True, colour="red")
    for violation in found.violations:
        say(f"  {violation.rule}: {violation}")
    if found.retimed is not None:
        say()
        left = f"still break {counted(len(found.retimed), 'rule')}:" if found.retimed else "break none."
        say("If you moved a task, its old start time may be at fault: clear its start cell, or add --retime.")
        say(f"With every start worked out afresh, the plan would {left}")
        for violation in found.retimed:
            say(f"  {violation.rule}: {violation}")
