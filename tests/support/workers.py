"""Work for another process, in a module that is quick to import."""

import os
import time


def process_after(wait_s, fault=None):
    time.sleep(wait_s)
    if fault:
        raise fault
    return str(os.getpid()).encode()
