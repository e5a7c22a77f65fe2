"""Starts the typesetter by forking a process that has already imported WeasyPrint, which halves the cost of a PDF.

The typesetter's own code runs unchanged, in a fresh process for each PDF. Only its start differs. A test that runs
plff as a process of its own (`tests.support.process`) gets the real start, and so does every test outside Linux.
"""

import gc
import importlib
import os
import pickle
import runpy
import signal
import socket
import subprocess
import sys
import threading
import traceback
from contextlib import suppress

PRELOADED = (
    "weasyprint",
    "email.policy",
    "fontTools.subset",
    "fontTools.ttLib.tables._g_l_y_f",
    "fontTools.ttLib.tables._c_m_a_p",
)
LONGEST_MESSAGE = 200_000


class ForkServer:
    """Stands in for the `subprocess` module in `outputs.papers.pdf`. Its own process starts with the first PDF."""

    PIPE = subprocess.PIPE

    def __init__(self):
        self._server = None
        self._lock = threading.Lock()

    def Popen(self, command, *, stdin, stdout, stderr, env):
        assert stdin == stdout == self.PIPE
        if not self._server:
            self._socket, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
            with theirs:
                self._server = subprocess.Popen([*command[:-1], __file__], stdin=theirs, env=env)
        (their_input, our_output), (our_input, their_output) = os.pipe(), os.pipe()
        pid = self.ask(("start", command[-1], env, os.getcwd()), their_input, their_output, stderr.fileno())  # noqa: PTH109
        os.close(their_input)
        os.close(their_output)
        return Forked(self, pid, os.fdopen(our_output, "wb"), os.fdopen(our_input, "rb"))

    def ask(self, request, *descriptors):
        with self._lock:
            socket.send_fds(self._socket, [pickle.dumps(request)], descriptors)
            return int(self._socket.recv(LONGEST_MESSAGE))

    def close(self):
        if self._server:
            self._socket.close()
            self._server.wait()


class Forked:
    """As much of `subprocess.Popen` as the typesetter's caller uses."""

    def __init__(self, server, pid, stdin, stdout):
        self._server, self.pid, self.stdin, self.stdout = server, pid, stdin, stdout
        self.returncode = None

    def kill(self):
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)

    def wait(self):
        if self.returncode is None:
            self.returncode = self._server.ask(("wait", self.pid))
        return self.returncode


def serve():
    gc.disable()
    for name in PRELOADED:
        with suppress(OSError, ImportError):  # the typesetter meets the same fault, and reports it
            importlib.import_module(name)
    client = socket.socket(fileno=os.dup(0))
    while True:
        message, streams, *_ = socket.recv_fds(client, LONGEST_MESSAGE, 3)
        if not message:
            os._exit(0)
        kind, *details = pickle.loads(message)
        if kind == "wait":
            answer = os.waitstatus_to_exitcode(os.waitpid(*details, 0)[1])
        elif (answer := os.fork()) == 0:
            client.close()
            become(*details, streams)
        for stream in streams:
            os.close(stream)
        client.send(b"%d" % answer)


def become(script, environment, folder, streams):
    """Runs the script as if Python had been started on it. Never returns."""
    try:
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        runpy.run_path(script, run_name="__main__")
        os._exit(0)
    finally:
        traceback.print_exc(file=sys.stderr)
        os._exit(1)


if __name__ == "__main__":
    serve()
