"""The command of each archive, through pipes and on a terminal, which Wine makes a console."""

import os
import pty
import re
import select
import signal
import termios
from contextlib import contextmanager

import pytest
from targets import PATIENCE, ROOT, RUNNABLE, WINDOWS, output
from waiting import ENDLESS, wait_until

pytestmark = pytest.mark.parametrize("target", RUNNABLE, ids=str)
# One for each engine, since their floating-point and vector code differs between processors.
INPUTS = [
    ["--method", "interpolation", "(x + y + z + 1)^6 - (x*y - 3*z + 2)^6"],
    ["--method", "symbolic", "(a*b + 10^60*c + 1)^3 - (a*c^2 - b^2 + 7)^3"],
    ["--threads", "2", "(a + b + c + d + 1)^12 - (a*b - c + 2*d)^12"],
    ["x^720 - 2^360"],
    ["--modulus", "2", "x^255 + y^255"],
    ["--modulus", "2305843009213693951", "(x + y + 1)^30 - (x*y + 2)^30"],
    ["--extension", "sqrt(2)", "x^8 + y^8"],
    ["--over", "complex", "--digits", "40", "x^5 - 2*y^5"],
    ["det([[1,a,a^2,a^3],[1,b,b^2,b^3],[1,c,c^2,c^3],[1,d,d^2,d^3]])"],
]


@pytest.fixture
def varifact(release, target):
    return [*target.emulator, release.command(target)]


class Terminal:
    def __init__(self, process, descriptor):
        self.process, self.descriptor, self.shown = process, descriptor, b""

    def type(self, text):
        os.write(self.descriptor, text.encode())

    def await_text(self, pattern):
        """Wine draws with escape sequences, also in place of blanks."""
        while True:
            text = re.sub(r"\x1b\[\d*C", " ", self.shown.decode(errors="replace"))
            text = re.sub(r"\x1b\[[\d;?]*[A-Za-z]", "", text)
            if re.search(pattern, text):
                return
            assert select.select([self.descriptor], [], [], PATIENCE)[0], self.shown
            try:
                self.shown += os.read(self.descriptor, 4096)
            except OSError:
                pytest.fail(f"the command ended after {self.shown}")

    def status(self):
        ending = os.pidfd_open(self.process)
        has_ended = select.select([ending], [], [], PATIENCE)[0]
        os.close(ending)
        assert has_ended, self.shown
        process, self.process = self.process, None
        return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])


@contextmanager
def on_a_terminal(*command):
    process, descriptor = pty.fork()
    if process == 0:
        try:
            termios.tcsetwinsize(0, (24, 120))
            modes = termios.tcgetattr(0)
            # Ctrl-Z is for the program.
            modes[-1][termios.VSUSP] = 0
            termios.tcsetattr(0, termios.TCSANOW, modes)
            # A job in the background inherits that Ctrl-C is ignored.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.execvp(command[0], command)
        finally:
            os._exit(127)
    terminal = Terminal(process, descriptor)
    try:
        yield terminal
    finally:
        if terminal.process:
            os.kill(process, signal.SIGKILL)
            terminal.status()
        os.close(descriptor)


def test_the_factors_are_those_of_the_usual_build(varifact):
    for arguments in INPUTS:
        usual = output(ROOT / "target/release/varifact", *arguments)
        assert output(*varifact, *arguments) == usual


def test_arguments_and_pipes_carry_unicode(varifact):
    assert output(*varifact, "α² − ж^2") == "(α - ж)*(α + ж)\n"
    assert output(*varifact, input="α^2;\r\nж^3\r\n".encode()) == "α^2\nж^3\n"


def test_paths_carry_unicode(varifact, tmp_path):
    (tmp_path / "données 多项式.txt").write_text("α^2 - 1\r\n", "utf-16")
    assert output(*varifact, "--file", "données 多项式.txt", cwd=tmp_path) == "(α - 1)*(α + 1)\n"
    refusal = output(*varifact, "--file", "нет.txt", status=2, cwd=tmp_path)
    assert refusal.startswith("varifact: нет.txt: cannot read")


def test_a_terminal_reads_and_shows_unicode(varifact, target):
    keys, name = ("\x1a", "Ctrl-Z") if target is WINDOWS else ("\x04", "Ctrl-D")
    with on_a_terminal(*varifact) as terminal:
        terminal.await_text(f"then {name} ")
        if target is WINDOWS:
            # Wine takes over the keyboard only when the first read begins.
            wait_until(lambda: not termios.tcgetattr(terminal.descriptor)[3] & termios.ICANON)
        terminal.type("α^2 - ж^2\r")
        terminal.await_text(r"ж\^2\s*\n")
        terminal.type(keys)
        terminal.await_text(re.escape("(α - ж)*(α + ж)"))
        assert terminal.status() == 0


def test_progress_is_shown_until_ctrl_c(varifact, target):
    with on_a_terminal(*varifact, f"y^2 - 1; {ENDLESS}") as terminal:
        terminal.await_text(
            r"(?s)\(y - 1\)\*\(y \+ 1\).*varifact: 1 done, \d+%, [a-z ]+, \d+\.\d s"
        )
        terminal.type("\x03")
        # Wine 8 ends it with 0, where Windows has STATUS_CONTROL_C_EXIT. The work never ends.
        assert terminal.status() in ([0, 0x3A] if target is WINDOWS else [-signal.SIGINT])


def test_the_progress_line_is_erased_before_a_message(varifact):
    with on_a_terminal(*varifact, "--timeout", "3", ENDLESS) as terminal:
        terminal.await_text(r"varifact: [a-z ]+, \d+\.\d s[^\n]*\rvarifact: line 1: the time limit")
        assert terminal.status() == 3
