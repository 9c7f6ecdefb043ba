"""Pseudo-terminals that stand between bobtool and a module, or in place of one."""
import os
import select
import threading
import tty


class DeadPort:
    """A port with nothing on its other end."""

    def __init__(self):
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.path = os.ttyname(self.slave)

    def close(self):
        os.close(self.master)
        os.close(self.slave)


class Tap(DeadPort):
    """Relays to a module that is not paced, and keeps what the host sent.

    to_module and to_host may be replaced, to change or hold back bytes on their way.
    """

    def __init__(self, port):
        super().__init__()
        self.sent = bytearray()
        self.module = os.open(port, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.module)
        self.to_module = self.to_host = bytes
        self.running = True
        self.thread = threading.Thread(target=self.relay)
        self.thread.start()

    def relay(self):
        while self.running:
            ready = select.select([self.master, self.module], [], [], 0.05)[0]
            if self.master in ready:
                data = os.read(self.master, 4096)
                self.sent += data
                os.write(self.module, self.to_module(data))
            if self.module in ready:
                os.write(self.master, self.to_host(os.read(self.module, 4096)))

    def close(self):
        if self.running:
            self.running = False
            self.thread.join()
            os.close(self.module)
            super().close()
