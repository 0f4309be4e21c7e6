import doctest
import importlib.resources
import inspect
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
def test_the_manuals_snippets_run(code, monkeypatch, tmp_path):
    assert "assert" in code
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    exec(code, {})  # noqa: S102


def test_the_enums_have_the_headers_names():
    header = (ROOT / "include/ilsq.h").read_text().lower()
    assert list(ilsq.Decision) == re.findall(r"ilsq_decision_(\w+) = ", header)
    statuses = header[header.index("ilsq_ok = ") : header.index("ilsq_error_null_pointer = ")]
    # Only a search within a radius, which Python lacks, finds more points than it has room for.
    assert {*ilsq.Outcome, "more_points"} == set(re.findall(r"ilsq_(\w+) = ", statuses))


def test_help_shows_short_signatures():
    calls = ilsq.resolve, ilsq.estimate, ilsq.solve_box, ilsq.mimo.llr, ilsq.compat.mlambda
    assert max(len(str(inspect.signature(it))) for it in calls) < 800
