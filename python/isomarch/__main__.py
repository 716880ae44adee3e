"""The `isomarch` command, without the window."""

import signal
import sys

from isomarch import _native


def main() -> None:
    # The command has its own answer to Ctrl+C, and takes it up only where nothing else has.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["isomarch", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
