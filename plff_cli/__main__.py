"""The `plff` program."""

import gc
import signal
import sys


def main() -> None:
    try:
        _run()
    except KeyboardInterrupt:  # before a command has begun
        sys.exit(128 + signal.SIGINT)


def _run() -> None:
    gc.disable()  # a run is short, and most of its objects are modules, which the collector would walk in vain
    from plff_cli.cli.app import build_app
    from plff_cli.cli.render import messages
    from plff_cli.cli.streams import guard_streams
    from plff_cli.model.findings import MachineError

    guard_streams()
    for stop in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(stop) is not signal.SIG_IGN:  # as it is under nohup
            signal.signal(stop, lambda number, _: sys.exit(128 + number))  # so that unfinished files are removed
    try:
        # On Windows typer would otherwise take load[1].csv for a pattern.
        build_app("".join(sys.argv[1:2]))(prog_name="plff", windows_expand_args=False)
    except MachineError as error:  # the help could not be written
        messages.error(str(error))
        sys.exit(error.exit_code)
    finally:
        gc.freeze()  # spares the last collection at exit


if __name__ == "__main__":
    main()
