"""What the binaries export, and what they ask of the system."""

import re
import zipfile

import pytest
from targets import ALL, DIST, LINUX, LINUX_ARM, MAC_ARM, MACS, ROOT, VERSION, WINDOWS, output

ENTRY_POINTS = {f"WolframLibrary_{name}" for name in ["getVersion", "initialize", "uninitialize"]}
ENTRY_POINTS |= set(
    re.findall(r'"(varifact_\w+)",', (ROOT / "bindings/wolfram/Kernel/Varifact.wl").read_text())
)
SYSTEM_LIBRARIES = {
    ".so": r"lib(c|m|dl|pthread)\.so\.\d|ld-linux-[\w-]+\.so\.\d",
    ".dylib": r"/usr/lib/libSystem\.B\.dylib",
    ".dll": r"(kernel32|msvcrt|ntdll|userenv|ws2_32|bcryptprimitives|api-ms-win-core-[\w-]+)\.dll",
}


def exports(target, library):
    if target is WINDOWS:
        return set(re.findall(r"Name: (\w+)", output("llvm-readobj", "--coff-exports", library)))
    if target in MACS:
        trie = output("llvm-objdump", "--macho", "--exports-trie", library)
        return {name.removeprefix("_") for name in re.findall(r"^0x\w+ +(\S+)", trie, re.M)}
    return set(output("llvm-nm", "--dynamic", "--defined-only", "-j", library).split())


@pytest.mark.parametrize("target", ALL, ids=str)
def test_exactly_the_declared_functions_are_exported(release, target):
    header = output("cc", "-E", "-P", release.prefix(target) / "include/varifact.h")
    assert exports(target, release.library(target)) == set(re.findall(r"\b(vf_\w+)\(", header))
    assert exports(target, release.wolfram_library(target)) == ENTRY_POINTS


@pytest.mark.parametrize("target", ALL, ids=str)
def test_only_the_systems_own_libraries_are_needed(release, target):
    for binary in release.binaries(target):
        about, listed = output("llvm-readobj", "--needed-libs", binary).split("NeededLibraries")
        assert f"Arch: {target.triple.split('-')[0]}\n" in about
        needed = set(listed.strip("[] \n").split())
        # A Mach-O library lists its own name too.
        needed -= {"@rpath/libvarifact.0.dylib", f"@rpath/{binary.name}"}
        assert needed
        for library in needed:
            assert re.fullmatch(SYSTEM_LIBRARIES[target.suffix], library, re.I), binary


@pytest.mark.parametrize("target", [LINUX, LINUX_ARM], ids=str)
def test_glibc_is_no_newer_than_the_tag_says(release, target):
    promised = int(target.wheel_tag.split("_")[2])
    for binary in release.binaries(target):
        symbols = output("llvm-nm", "--dynamic", "--undefined-only", binary)
        assert max(map(int, re.findall(r"@GLIBC_2\.(\d+)", symbols))) <= promised
        # One without a version would be of a newer glibc. A weak one may be missing.
        assert not re.findall(r" U \w+$", symbols, re.M)


@pytest.mark.parametrize("target", MACS, ids=str)
def test_macos_is_no_newer_than_the_tag_says(release, target):
    for binary in release.binaries(target):
        commands = output("llvm-objdump", "--macho", "--private-headers", binary)
        assert re.findall(r"minos (\d+)\.(\d+)", commands) == [(*target.wheel_tag.split("_")[1:3],)]
        # macOS refuses arm64 code without a signature.
        assert target is not MAC_ARM or "LC_CODE_SIGNATURE" in commands


@pytest.mark.parametrize("target", ALL, ids=str)
def test_the_wheel_and_the_maple_folder_hold_the_archives_library(release, target):
    library, tag = release.library(target).read_bytes(), f"py3-none-{target.wheel_tag}"
    assert (release.maple / target.system_id / target.library).read_bytes() == library
    with zipfile.ZipFile(DIST / f"varifact-{VERSION}-{tag}.whl") as wheel:
        assert wheel.read(f"varifact/{target.library}") == library
        metadata = wheel.read(f"varifact-{VERSION}.dist-info/WHEEL").decode()
    assert re.findall("Tag: (.*)", metadata) == [tag]
