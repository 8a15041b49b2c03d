"""GRUB CD images: `interlock iso`, and those behind --boot bios and --boot uefi."""

import argparse
import os
import shutil
import subprocess
from pathlib import Path

from . import ROOT, Stop
from .build import built, require
from .font import screen_font
from .load import Load, load_system, private_folder

# What grub.cfg needs; leaving out the rest makes the image quick to build.
GRUB_MODULES = "multiboot2 normal all_video iso9660"
PLATFORMS = {"bios": ("BIOS", "grub-pc-bin"), "uefi": ("UEFI", "grub-efi-amd64-bin")}


def make_iso(load: Load, output: Path, firmwares: tuple[str, ...]) -> None:
    mkrescue = require("grub2-mkrescue", "i686-elf-grub-mkrescue", "grub-mkrescue")
    require("xorriso")
    require("mformat")
    load.add_module("font", screen_font())
    boot = load.folder / "cd/boot"
    (boot / "grub").mkdir(parents=True)
    for name in ("kernel", *load.modules):
        os.link(load.folder / name, boot / name)
    modules = "\n".join(f"    module2 --nounzip /boot/{name} {name}" for name in load.modules)
    template = (ROOT / "boot/grub.cfg").read_text(encoding="ascii")
    (boot / "grub/grub.cfg").write_text(
        template.replace("@SETTINGS@", " ".join(load.settings)).replace("@MODULES@", modules),
        encoding="ascii")

    made = subprocess.run([mkrescue, f"--install-modules={GRUB_MODULES}", "--fonts=", "--themes=",
                           "--locales=", "-o", output, boot.parent], capture_output=True,
                          stdin=subprocess.DEVNULL, check=False)
    if made.returncode != 0:
        raise Stop(f"{mkrescue} failed:\n{made.stderr.decode(errors='replace').strip()}")
    # Without a platform's files grub-mkrescue makes, with no complaint, a CD that does not boot.
    entries = subprocess.run(["xorriso", "-indev", output, "-report_el_torito", "plain"],
                             capture_output=True, check=False).stdout.decode(errors="replace")
    for platform, package in map(PLATFORMS.__getitem__, firmwares):
        if platform not in entries:
            raise Stop(f"GRUB's files for {platform} are not installed (Debian: {package})")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", metavar="FILE.iso", type=Path)


def main(options: argparse.Namespace) -> int:
    with private_folder() as folder:
        with built("image"):
            load = load_system(folder)
        make_iso(load, folder / "cd.iso", tuple(PLATFORMS))
        shutil.copyfile(folder / "cd.iso", options.output)
    return 0
