"""The `conloc` command."""

import signal
import sys

from conloc import _native


def main() -> int:
    # Python would only take note of Ctrl-C, and act on it after the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["conloc", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
