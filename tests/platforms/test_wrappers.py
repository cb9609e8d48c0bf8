"""The wrappers find their library wherever they are unpacked."""

import sys
from pathlib import Path

import pytest
from maple_library import MapleError
from maple_model import Maple
from mathics.core.load_builtin import import_and_load_builtins
from mathics.session import MathicsSession
from targets import ALL, DIST, LINUX, MAC_ARM, MAC_INTEL, VERSION, WINDOWS, output

# Maple's kernelopts(system), and the last part of its kernelopts(bindir).
MAPLES = [
    (LINUX, "X86 64 LINUX", "bin.X86_64_LINUX"),
    (WINDOWS, "X86 64 WINDOWS", "bin.X86_64_WINDOWS"),
    (MAC_INTEL, "APPLE UNIVERSAL OSX", "bin.APPLE_UNIVERSAL_OSX"),
    (MAC_ARM, "APPLE ARM64 MACOS", "bin.APPLE_ARM64_MACOS"),
]
# Loads the package as on another system, as far as the library.
OTHER_PYTHON = """
import ctypes, sys, types
import decimal, fractions, pathlib
ctypes.CDLL = ctypes.PyDLL = sys.exit
package = sys.modules["varifact"] = types.ModuleType("varifact")
package.__path__, sys.platform = [sys.argv[1] + "/varifact"], sys.argv[2]
import varifact._abi
"""


def test_pip_picks_the_wheel_and_it_factors(tmp_path):
    output(
        "pip", "install", "--isolated", "--no-index", "-f", DIST, "--target", tmp_path, "varifact"
    )
    program = "import varifact; print(varifact.__version__, varifact.factor_list('x^2/2')[1])"
    assert output(sys.executable, "-c", program, cwd=tmp_path) == (
        f"{VERSION} [(Polynomial('x'), 2)]\n"
    )


@pytest.mark.parametrize(
    ("target", "system", "name"),
    [(WINDOWS, "win_amd64", "win32"), (MAC_ARM, "macosx_14_0_arm64", "darwin")],
    ids=str,
)
def test_python_elsewhere_asks_for_the_file_in_its_wheel(target, system, name, tmp_path):
    choice = ["--isolated", "--no-index", "-f", DIST, "--platform", system, "--no-deps"]
    output("pip", "install", *choice, "--target", tmp_path, "varifact")
    asked = Path(output(sys.executable, "-c", OTHER_PYTHON, tmp_path, name, status=1).strip())
    assert asked == tmp_path / "varifact" / target.library and asked.exists()


def test_gp_finds_the_library_along_its_sopath(release):
    prefix = release.prefix(LINUX)
    session = f"""default(sopath, "{prefix}/lib");
        read("{prefix}/share/varifact/varifact.gp");
        print(varifact(x^2 - y^2))"""
    assert output("gp", "-q", "-f", input=session.encode()) == "[x - y, 1; x + y, 1]\n"


@pytest.mark.parametrize(("target", "system", "bindir"), MAPLES, ids=str)
def test_maple_links_the_library_beside_its_module(release, target, system, bindir):
    maple, linked = Maple(), set()
    maple.session["kernelopts"] = lambda name: {"system": system, "bindir": bindir}[name.name]
    maple.session["define_external"] = lambda *arguments: linked.add(arguments[-1].right)
    maple(f'read "{release.maple}/Varifact.mpl":')
    assert linked == {str(release.maple / target.system_id / target.library)}


def test_maple_self_test(release, monkeypatch, capsys):
    monkeypatch.chdir(release.maple)
    Maple()('read "selftest.mpl":')
    assert capsys.readouterr().out == "varifact: all checks passed\n"


def test_maple_without_a_record_of_its_file_needs_the_current_folder(release, monkeypatch):
    source = (release.maple / "Varifact.mpl").read_text()
    with pytest.raises(MapleError, match="currentdir"):
        Maple()(source)
    monkeypatch.chdir(release.maple)
    maple = Maple()
    maple(source)
    assert maple("Varifact:-Factor(x^2 - 1);") == maple("(x - 1)*(x + 1);")


def test_the_paclet_names_its_library_on_each_system(release):
    import_and_load_builtins()
    session = MathicsSession(catch_interrupt=False)
    for target in ALL:
        session.evaluate(f'Unprotect[$SystemID]; $SystemID = "{target.system_id}"')
        session.evaluate(f'Get["{release.paclet}/Kernel/Varifact.wl"]')
        named = Path(session.evaluate("Varifact`Private`$library").value)
        assert named == release.wolfram_library(target) and named.exists()
    assert f'"Version" -> "{VERSION}"' in (release.paclet / "PacletInfo.wl").read_text()
