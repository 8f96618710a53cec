"""Choosing the EGL device, on a machine that has another vendor's driver ahead of Mesa's."""
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import ROOT, pixels, run, write

CHOSEN = "the other vendor was chosen"


@pytest.fixture
def two_vendors():
    library = Path("libEGL_other.so").resolve()
    subprocess.run(["cc", "-shared", "-fPIC", ROOT / "tests" / "tools" / "other_vendor.c", "-o", library], check=True)
    write("vendors/10_other.json", json.dumps({"file_format_version": "1.0.0", "ICD": {"library_path": str(library)}}))
    shutil.copy("/usr/share/glvnd/egl_vendor.d/50_mesa.json", "vendors")
    return {"__EGL_VENDOR_LIBRARY_DIRS": str(Path("vendors").resolve())}


def test_the_default_is_mesas_software_driver_and_info_lists_both(two_vendors, sparks):
    info = run("info", env=two_vendors).stdout
    assert "renderer: llvmpipe" in info and "device 0: gpu" in info
    software = re.search(r"device (\d+): software", info)[1]
    run("render", sparks, "-o", "f", "--device", software, env=two_vendors)
    run("test", sparks, "--update", "--device", "software", env={**two_vendors, "LIBGL_ALWAYS_SOFTWARE": "false"})


@pytest.mark.parametrize("options, env", [(["--device", "gpu"], {}), (["--device", "0"], {}),
                                          ([], {"LIBGL_ALWAYS_SOFTWARE": "false"})])
def test_the_other_vendor_draws_only_when_asked_for(two_vendors, sparks, options, env):
    for command in ["info"], ["render", sparks, "-o", "f"], ["test", sparks]:
        assert CHOSEN in run(*command, *options, code=3, env={**two_vendors, **env}).stderr


def test_a_device_that_is_not_there_is_named():
    assert "--device 63: EGL lists" in run("info", "--device", 63, code=3).stderr
    assert "write software|gpu|N" in run("info", "--device", "cpu", code=2).stderr


TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n"
CROWD = {"bursts": [{"count": 12}], "shape": {"type": "sphere", "radius": 1.2}, "size": 0.8}
POINT = {"fragment": {"text": "precision highp float; void main() { gl_FragColor = vec4(gl_PointCoord, 0.0, 1.0); }"},
         "full_precision": True}


@pytest.mark.parametrize("keys", [
    {"bursts": [{"count": 1}], "size": 2, "primitive": "mesh", "mesh": "a.obj"},  # an edge through pixels' centres
    {"bursts": [{"count": 1}], "size": 1.0625, "sprite": "square", "antialias": False},  # and four level ones
    {**CROWD, "primitive": "mesh", "mesh": "rock", "shape": {"type": "ring", "radius": 1.5, "order": "sequence",
                                                             "steps": 12}, "planar": True, "size": 0.6},
    {**CROWD, "sprite": "square", "antialias": False, "rotation": {"min": 0, "max": 90}},
    {**CROWD, "primitive": "point", "shader": POINT}])
def test_softpipe_covers_the_same_pixels_as_llvmpipe(keys):
    write("a.obj", TETRAHEDRON)
    write("a.json", json.dumps({"size": [64, 64], "frames": 1, "emitters": [keys]}))
    for driver in "llvmpipe", "softpipe":
        run("render", "a.json", "-o", f"{driver}.png", env={"GALLIUM_DRIVER": driver})
    assert pixels("llvmpipe.png").any() and abs(pixels("llvmpipe.png") - pixels("softpipe.png")).max() <= 1
