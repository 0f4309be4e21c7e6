import doctest
import importlib.resources
import re

import pytest
from problems import ROOT

import ilsq

PAGES = "".join(path.read_text() for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")])


def test_the_installed_package_is_typed_and_has_the_librarys_version():
    assert not ilsq.__file__.startswith(str(ROOT / "python"))
    assert importlib.resources.files(ilsq).joinpath("py.typed").is_file()
    assert f'\nversion = "{ilsq.__version__}"' in (ROOT / "Cargo.toml").read_text()


def test_the_docstring_runs():
    assert doctest.testmod(ilsq) == (0, 1)


@pytest.mark.parametrize("code", re.findall(r"```python\n(.*?)```", PAGES, re.DOTALL))
def test_the_manuals_snippets_run(code):
    assert "assert" in code
    exec(code, {})  # noqa: S102
