#!/usr/bin/env python3
"""Resolvent's plug-in for GIMP 3. `resolvent install` writes this file, with the program's path in it."""

import contextlib
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import gi

gi.require_version("Babl", "0.1")
gi.require_version("Gegl", "0.4")
gi.require_version("Gimp", "3.0")
from gi.repository import Babl, Gegl, Gimp, GLib, GObject

PROGRAM = "@PROGRAM@"

PROCEDURES = {
    "plug-in-resolvent-deblur": ("automatic", "Deblur", "Find the blur of the layer or selection, and undo it"),
    "plug-in-resolvent-window": ("window", "Deblur in Resolvent...", "Open the layer or selection in Resolvent's window"),
}


class Refused(Exception):
    """Says why the layer stays as it is."""


def run_filter(request: list[str], pixels: bytes) -> bytes:
    """Returns the new pixels, or none if the window was closed without saving. The filter ends when this process does."""
    try:
        process = subprocess.Popen([PROGRAM, "gimp-plug-in", *request], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                   start_new_session=True, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
    except OSError as error:
        raise Refused(f"{PROGRAM} does not start ({error.strerror}): run `resolvent install gimp` again") from error
    notes = []
    with ThreadPoolExecutor() as pool:
        result = pool.submit(process.stdout.read)
        with contextlib.suppress(OSError):  # if it has ended, it says why
            process.stdin.write(pixels)
            process.stdin.flush()
        for line in process.stderr:
            if progress := re.match(rb"progress (\d+)%", line):
                Gimp.progress_update(int(progress[1]) / 100)
            else:
                notes.append(line.decode(errors="replace").strip().removeprefix("resolvent: "))
    if process.wait():
        raise Refused("\n".join(notes) or f"{PROGRAM} ended with code {process.returncode}")
    if notes:
        Gimp.message(" ".join(notes))  # one line may go into the status bar
    return result.result()


def deblur(drawables: list[Gimp.Drawable], mode: str, options: str) -> Gimp.PDBStatusType:
    if len(drawables) != 1:
        raise Refused("choose one layer")
    drawable = drawables[0]
    if drawable.is_group() or drawable.get_lock_content():
        raise Refused("a group or a locked layer cannot be changed: choose another layer")
    overlaps, x, y, width, height = drawable.mask_intersect()
    if not overlaps:
        raise Refused("the selection lies outside the layer")
    Gimp.progress_init("Waiting for Resolvent's window" if mode == "window" else "Deblurring")
    Gegl.init(None)
    area, layout = Gegl.Rectangle.new(x, y, width, height), Babl.get_name(drawable.get_format())
    pixels = run_filter([mode, layout, str(width), str(height), options], drawable.get_buffer().get(area, 1.0, layout, Gegl.AbyssPolicy.NONE))
    if not pixels:
        return Gimp.PDBStatusType.CANCEL
    shadow = drawable.get_shadow_buffer()
    shadow.set(area, layout, pixels)
    shadow.flush()
    drawable.merge_shadow(True)
    drawable.update(x, y, width, height)
    Gimp.displays_flush()
    return Gimp.PDBStatusType.SUCCESS


def run(procedure: Gimp.Procedure, run_mode: Gimp.RunMode, _image: Gimp.Image, drawables: list[Gimp.Drawable],
        config: Gimp.ProcedureConfig, mode: str) -> Gimp.ValueArray:
    options = config.get_property("options") if run_mode == Gimp.RunMode.NONINTERACTIVE else ""
    try:
        return procedure.new_return_values(deblur(drawables, mode, options or ""), None)
    except Refused as error:
        return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(error)))


class Resolvent(Gimp.PlugIn):
    def do_set_i18n(self, _name: str) -> bool:
        return False

    def do_query_procedures(self) -> list[str]:
        return list(PROCEDURES)

    def do_create_procedure(self, name: str) -> Gimp.Procedure:
        mode, label, blurb = PROCEDURES[name]
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, run, mode)
        procedure.set_image_types("RGB*, GRAY*")
        procedure.set_sensitivity_mask(Gimp.ProcedureSensitivityMask.DRAWABLE)
        procedure.set_menu_label(label)
        procedure.add_menu_path("<Image>/Filters/Enhance")
        procedure.set_documentation(blurb, blurb, name)
        procedure.add_string_argument("options", "Options", "Flags of resolvent deblur, such as: psf=disc:4 refine", "", GObject.ParamFlags.READWRITE)
        return procedure


Gimp.main(Resolvent.__gtype__, sys.argv)
