"""Edits workbooks as a user would."""

import shutil
import subprocess

import pytest
from openpyxl import load_workbook

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def value_cell(book, name):
    sheet = book["Spec" if "." in name or name in ("life", "name") else "Parameters"]
    return next(row[1] for row in sheet.iter_rows() if row[0].value == name)


def edited(source, target, values, change=None):
    book = load_workbook(source)
    for name, value in values.items():
        value_cell(book, name).value = value
    if change:
        change(book)
    book.save(target)
    return target


def saved_by_libreoffice(path):
    folder, profile = path.parent / "saved", (path.parent / "profile").as_uri()
    line = [
        "soffice",
        f"-env:UserInstallation={profile}",
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder,
        path,
    ]
    subprocess.run(line, check=True, capture_output=True)
    return folder / path.name
