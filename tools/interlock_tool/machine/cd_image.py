"""GRUB CD images, for `interlock iso`, --boot bios and --boot uefi."""

import os
import subprocess
from pathlib import Path

from .. import ROOT, Stop
from ..base.build import output_of, require
from .font import screen_font
from .load import Load

# What grub.cfg needs; leaving out the rest makes the image quick to build.
GRUB_MODULES = "multiboot2 normal all_video iso9660"
PACKAGES = {"bios": "grub-pc-bin", "uefi": "grub-efi-amd64-bin"}


def make_iso(load: Load, output: Path) -> dict[str, str]:
    """Gives the firmwares under which it will not work, each with the reason."""
    mkrescue = require("grub2-mkrescue", "i686-elf-grub-mkrescue", "grub-mkrescue")
    require("xorriso")
    require("mformat")
    font = screen_font()
    if font:
        load.add_module("font", font)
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
    entries = output_of("xorriso", "-indev", output, "-report_el_torito", "plain")
    unfit = {firmware: f"GRUB's files for {firmware.upper()} are not installed (Debian: {package})"
             for firmware, package in PACKAGES.items() if firmware.upper() not in entries}
    if not font:  # only the BIOS has a text screen
        unfit.setdefault("uefi", "GRUB's font is not installed (Debian: grub-common)")
    return unfit
