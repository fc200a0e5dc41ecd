import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).parents[3] / "examples").glob("*.py"))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_example_draws_its_picture(example, tmp_path):
    subprocess.run([sys.executable, example], cwd=tmp_path, check=True)
    assert (tmp_path / f"{example.stem}.png").read_bytes().startswith(b"\x89PNG")
