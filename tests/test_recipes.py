import doctest
import re
import shlex
from pathlib import Path
from shutil import copytree

import pytest

ROOT = Path(__file__).parent.parent
PAGE, FILES = ROOT / "docs" / "recipes.md", ROOT / "examples" / "recipes"


def sessions(page):
    """Each command of a page, and what it is shown to print."""
    found = re.findall(r"^\$ mwm (.*)\n((?:[^`$].*\n)*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    assert found
    return found


def rounded(text):
    return re.sub(r"\d+\.\d{7,}", lambda number: f"{float(number[0]):.6f}", text)


@pytest.mark.parametrize(("command", "printed"), sessions(PAGE), ids=lambda text: text.split()[1])
def test_a_recipe_prints_what_the_page_shows(mwm, tmp_path, command, printed):
    copytree(FILES, tmp_path, dirs_exist_ok=True)
    done = mwm(*shlex.split(command))
    assert rounded(done.stdout) == rounded(printed)
    assert "optimal" in done.stderr and "Warning" not in done.stderr


def test_the_tour_is_as_the_page_shows(monkeypatch):
    monkeypatch.chdir(FILES)
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_the_matrix_on_the_readme_is_solved_as_shown(mwm, tmp_path):
    copytree(ROOT / "examples", tmp_path / "examples")
    ((command, printed),) = sessions(ROOT / "README.md")
    done = mwm(*shlex.split(command))
    assert re.sub(r"[\d.]+ s\b", "", done.stdout + done.stderr) == re.sub(r"[\d.]+ s\b", "", printed)
