"""Has LibreOffice convert files."""

import os
import subprocess

from support.programs import find_program

_SETTINGS = {
    # A profile that is older than the program makes it test its own graphics at every start.
    ("Setup/Product", "ooSetupLastVersion"): "99.9",
    # Each equation is an object, and only twenty would stay in memory.
    ("Office.Common/Cache/Writer", "OLE_Objects"): "10000",
    ("Office.Common/Misc", "UseLocking"): "false",
    ("Office.Common/Misc", "UseOpenCL"): "false",
    ("Office.Common/History", "PickListSize"): "0",
    ("Office.Common/Save/Document", "GenerateThumbnail"): "false",
    ("Office.Calc/Formula/Calculation", "UseThreadedCalculationForFormulaGroups"): "false",
}


def convert(paths, kind, folder):
    """Writes each file into `folder` as `kind`, in one start of LibreOffice."""
    program = find_program("soffice", "libreoffice")
    profile = _profile_in(paths[0].parent)
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind]
    # The name of a file may hold the Japanese title of a sheet.
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    # Large pages of memory would be cleared for each of its many short threads.
    environment.pop("GLIBC_TUNABLES", None)
    command += ["--outdir", folder, *paths]
    subprocess.run(command, capture_output=True, check=True, timeout=900, env=environment)


def _profile_in(folder):
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for (path, name), value in _SETTINGS.items()
    )
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>', encoding="utf-8"
    )
    return folder / "profile"
