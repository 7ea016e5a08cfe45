"""What is published: the wheel and the source distribution."""

import importlib.metadata
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_wheel_carries_the_licenses():
    texts = {
        file.name: file.read_text() for file in importlib.metadata.files("heteroclinic") if "licenses" in file.parts
    }
    assert set(texts) == {"LICENSE-MIT", "LICENSE-APACHE", "LICENSE-DEJAVU"} and "Bitstream" in texts["LICENSE-DEJAVU"]


def test_the_source_distribution_installs():
    # It shares the dependencies that are built already, and leaves our own crate unoptimized, which saves minutes.
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "CARGO_TARGET_DIR": str(ROOT / os.environ.get("CARGO_TARGET_DIR", "target")),
        "MATURIN_PEP517_ARGS": "--features heteroclinic/default --config profile.release.package.heteroclinic.opt-level=0",
        "PYTHONPATH": "installed",
    }

    def python(*words):
        done = subprocess.run([sys.executable, *words], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    python("-m", "maturin", "sdist", "--manifest-path", ROOT / "python/Cargo.toml", "--out", Path.cwd())
    (archive,) = Path().glob("*.tar.gz")
    python(
        "-m", "pip", "install", "--no-build-isolation", "--no-deps", "--no-cache-dir", "--target", "installed", archive
    )
    saved = ROOT / "tests/data/v1/transfers.json"
    printed = python("-c", f"import heteroclinic; print(heteroclinic.__file__, heteroclinic.load(r'{saved}').message)")
    assert "installed" in printed and "The cheapest takes" in printed
    assert list(Path("installed").glob("*.dist-info/licenses/**/LICENSE-DEJAVU"))
