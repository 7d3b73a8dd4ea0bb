"""Keeps a process of the tests on this computer."""

import sys


def stay_home():
    """From now on, any attempt to reach another host is printed and refused."""

    def watch(event, args):
        if event in ("socket.connect", "socket.sendto") and isinstance(args[1], tuple):
            host = args[1][0]
        elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
            host = args[0]
        else:
            return
        if host not in (None, "localhost", "127.0.0.1", "::1"):
            print("OUTSIDE HOST", host, flush=True)
            raise OSError(host)

    sys.addaudithook(watch)
