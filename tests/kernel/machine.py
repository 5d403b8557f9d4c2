"""Boots a real Linux kernel under QEMU, with no network card, and runs a shell scenario in it.

The guest's clock counts instructions, one a nanosecond, so a busy host does not disturb it.
"""

import lzma
import os
import re
import shutil
import subprocess
from collections import namedtuple
from pathlib import Path

from support.tool import ROOT

HERE = Path(__file__).parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
KERNEL = Path(os.environ.get("TSNC_KERNEL") or CACHE / "tsnc" / "kernel")
MODULES = """veth bridge 8021q sch_taprio sch_etf sch_cbs sch_mqprio sch_ingress sch_tbf
             cls_flower act_skbedit act_vlan act_gact""".split()
# All but the first four save time. With random addresses, QEMU would translate each program anew.
KERNEL_OPTIONS = """console=ttyS0 quiet panic=-1 preempt=full
                    norandmaps nokaslr mitigations=off rodata=off
                    cryptomgr.notests init_on_alloc=0 lpj=4000000
                    initcall_blacklist=init_blk_tracer,tracer_init_tracefs""".split()
STRICT = "-O2 -Wall -Wextra -Wconversion -Werror".split()

Section = namedtuple("Section", "code text")


def add_module(name, loaded):
    """Puts the module into `loaded` after those that it needs."""
    path = next(path for path in KERNEL.glob("*.ko*")
                if path.name.split(".")[0].replace("-", "_") == name.replace("-", "_"))
    code = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    for needed in re.findall(r"[\w-]+", re.search(rb"depends=(.*?)\0", code)[1].decode()):
        add_module(needed, loaded)
    loaded.setdefault(name, code)


def add_program(path, root, name):
    shutil.copy(path, root / "sbin" / name)
    needs = subprocess.run(["ldd", path], capture_output=True, text=True, check=True).stdout
    for library in re.findall(r"(/\S+) \(0x", needs):
        (root / library[1:]).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(library, root / library[1:])


def build_root(root):
    for folder in "bin sbin dev proc sys run tmp var modules".split():
        (root / folder).mkdir(exist_ok=True)
    shutil.copy(KERNEL / "busybox", root / "bin")
    shutil.copy(HERE / "guest" / "init", root)
    shutil.copy(HERE / "guest" / "network.sh", root)
    search = os.environ["PATH"] + ":/usr/sbin:/sbin"
    # busybox's own shell would prefer its own ip and tc.
    for name, program in {"ip": "ip", "tc": "tc", "bridge": "bridge", "sh": "dash"}.items():
        add_program(shutil.which(program, path=search), root, name)
    examples = ROOT / "examples" / "linux"
    for name in "talker", "listener":
        sources = [examples / f"{name}.c", examples / "stream.c"]
        subprocess.run(["cc", *STRICT, "-o", root / "sbin" / name, *sources], check=True)
    loaded = {}
    for name in MODULES:
        add_module(name, loaded)
    for order, code in enumerate(loaded.values()):
        (root / "modules" / f"{order:03}.ko").write_bytes(code)


def unpacked_kernel(folder):
    """The guest would take seconds to unpack it. QEMU starts an ELF file at its PVH entry."""
    image = (KERNEL / "vmlinuz").read_bytes()
    start = (image[0x1f1] + 1) * 512 + int.from_bytes(image[0x248:0x24c], "little")
    if image.startswith(b"\xfd7zXZ", start):
        image = lzma.LZMADecompressor().decompress(image[start:])
    (folder / "kernel").write_bytes(image)
    return folder / "kernel"


def boot(folder):
    """Runs `folder`/root/scenario/run.sh, and returns the sections that it records, by name."""
    assert KERNEL.is_dir(), "`make setup` fetches the kernel"
    root = folder / "root"
    build_root(root)
    names = "\n".join(sorted(str(path.relative_to(root)) for path in root.rglob("*")))
    with open(folder / "initrd", "wb") as initrd:
        subprocess.run([KERNEL / "busybox", "cpio", "-o", "-H", "newc", "-R", "0:0"], cwd=root,
                       input=names.encode(), stdout=initrd, stderr=subprocess.PIPE, check=True)
    subprocess.run(
        ["qemu-system-x86_64", "-nodefaults", "-nic", "none", "-display", "none", "-no-reboot",
         "-m", "512", "-icount", "shift=0,sleep=off", "-rtc", "base=2030-01-01,clock=vm",
         "-serial", "file:console", "-serial", "file:output", "-initrd", "initrd",
         "-kernel", unpacked_kernel(folder), "-append", " ".join(KERNEL_OPTIONS)],
        cwd=folder, stdin=subprocess.DEVNULL, check=True, timeout=1200)
    output = (folder / "output").read_text("utf-8", "replace")
    console = (folder / "console").read_text("utf-8", "replace")
    assert output.endswith("== end 0\n"), output + console
    print(output)  # pytest shows it if the test fails
    return {name: Section(int(code), text.strip()) for name, code, text
            in re.findall(r"^== (\S+) (\d+)\n(.*?)(?=^== )", output, re.M | re.S)}
