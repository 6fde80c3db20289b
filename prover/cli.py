"""The entry point: hands a command to the warm server or runs it here, and turns failures into exit statuses.

Commands are imported when they are run, so that talking to the server costs little more than starting Python.
"""

from __future__ import annotations

import atexit
import gc
import importlib
import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from hol.errors import BackendFault, BrokenEnvironment, InputError, Unsupported
from prover.commands.arguments import options_of, parse_arguments
from prover.processes.runtime import tune_for_search
from prover.reporting.console import Console
from prover.running.backends import Backends, isabelle_for

ALL_PROVED, SOME_NOT_PROVED, BAD_INPUT, BROKEN_ENVIRONMENT, INTERRUPTED = 0, 1, 2, 3, 130


def execute(arguments: Namespace, backends: Backends, may_use_server: bool = False) -> int:
    console = Console(getattr(arguments, "json", False))
    try:
        if may_use_server and _wants_server(arguments):
            from prover.warm.client import run_on_server

            if (status := run_on_server(arguments, console)) is not None:
                return status
        command = importlib.import_module(f"prover.commands.{arguments.command or 'prove'}")
        status = int(command.run(arguments, backends, console))
        return BAD_INPUT if console.mistakes else status
    except (InputError, Unsupported) as error:
        console.error(str(error))
        return BAD_INPUT
    except (BrokenEnvironment, BackendFault) as error:
        console.error(str(error))
        return BROKEN_ENVIRONMENT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SOME_NOT_PROVED
    finally:
        console.close()


def _wants_server(arguments: Namespace) -> bool:
    if "no_server" not in arguments or arguments.no_server or os.environ.get("ISAPROVE_SERVER") == "off":
        return False
    options = options_of(arguments)
    keeps_its_own = getattr(arguments, "watch", False) or options.scheduler or options.jobs > 1
    return not keeps_its_own and isabelle_for(options) is not None


def main(words: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(sys.argv[1:] if words is None else words)
    tune_for_search()
    atexit.register(gc.freeze)  # Python's last collection would take seconds after a long search
    with Backends() as backends:
        return execute(arguments, backends, may_use_server=True)
