"""python -m proofs_checks.checker FILE"""

import argparse
import signal
import sys

from . import Refused, verify_file


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m proofs_checks.checker",
        description="Check a certificate. Exit status: 0 verified, 1 rejected, 2 refused.",
    )
    parser.add_argument("file", metavar="FILE")
    try:
        verdict = verify_file(parser.parse_args().file)
    except Refused as cause:
        print(f"Error: {cause}", file=sys.stderr)
        return 2
    print(verdict)
    return 0 if verdict.verified else 1


if __name__ == "__main__":
    for name in "SIGINT", "SIGPIPE":  # end quietly on Ctrl-C or a closed pipe
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    sys.exit(main())
