"""The program that draws a progress bar: `meter.py DESCRIPTION DELAY`. `progress.py` starts it.

It reads lines "DONE TOTAL", and wipes the bar when they end, even if their writer was killed.
"""

import signal
import sys
import threading

_REFRESH = 0.2  # Seconds. Often enough that the clock skips no second.
_CLOCK = "{desc}: working [{elapsed}]"
_BAR = "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<{remaining}]"


def main(description: str, delay: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The command answers Ctrl-C.
    steps, ended = [0, 0], threading.Event()

    def listen() -> None:
        try:
            for line in sys.stdin:
                steps[:] = map(int, line.split())
        finally:
            ended.set()

    threading.Thread(target=listen, daemon=True).start()
    if ended.wait(delay):
        return
    from tqdm import tqdm

    with tqdm(
        desc=description, bar_format=_CLOCK, file=sys.stdout, leave=False, dynamic_ncols=True
    ) as bar:
        bar.start_t -= delay
        while not ended.wait(_REFRESH):
            bar.n, bar.total = steps
            # A full bar would say "done" of work that goes on after its last counted step.
            bar.bar_format = _BAR if bar.n < bar.total else _CLOCK
            bar.refresh()


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
