"""The `plff` program."""

import gc
import io
import sys


def main() -> None:
    gc.disable()  # a run is short, and most of its objects are modules, which the collector would walk in vain
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # cron's locale may be ASCII
    from plff_cli.cli.app import build_app

    try:
        build_app("".join(sys.argv[1:2]))(prog_name="plff")
    finally:
        gc.freeze()  # spares the last collection at exit


if __name__ == "__main__":
    main()
