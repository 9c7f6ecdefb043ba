"""A plain client of a virtual module's port, for tests that speak to it byte by byte."""
import os
import select
import termios
import time
import tty


class Client:
    def __init__(self, port, baud=None, xon_xoff=False, rts_cts=False):
        self.fd = os.open(port, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.fd, termios.TCSANOW)
        settings = termios.tcgetattr(self.fd)
        settings[0] = termios.IXON if xon_xoff else 0
        settings[2] = settings[2] & ~termios.CRTSCTS | (termios.CRTSCTS if rts_cts else 0)
        if baud:
            settings[4] = settings[5] = getattr(termios, f"B{baud}")
        termios.tcsetattr(self.fd, termios.TCSANOW, settings)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.fd)

    def send(self, data):
        while data:
            data = data[os.write(self.fd, data):]

    def read_until(self, end, seconds=60):
        """Reads no further than these bytes, and insists on them."""
        data, deadline = b"", time.monotonic() + seconds
        while not data.endswith(end):
            if not select.select([self.fd], [], [], max(deadline - time.monotonic(), 0))[0]:
                raise AssertionError(f"no {end!r} came, only {data[-200:]!r}")
            data += os.read(self.fd, 1)
        return data

    def ask(self, data, end):
        self.send(data)
        return self.read_until(end)

    def drain(self, seconds):
        """What comes until the line has been quiet for that long."""
        data = b""
        while select.select([self.fd], [], [], seconds)[0]:
            data += os.read(self.fd, 4096)
        return data
