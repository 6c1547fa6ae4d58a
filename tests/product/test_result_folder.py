"""A result folder holds one run's files, and the user's own are never lost."""

import json
import os
import threading

import pytest

from response_seismic_coeff.report import result_folder
from response_seismic_coeff.report.result_folder import ResultFolder
from sdof import InputError
from sdof.file_output import write_text

FIRST = dict.fromkeys(("report.html", "summary.json", "moment.png", "frames/1.vtu"), "passed")
SECOND = dict.fromkeys(("report.html", "summary.json", "checks.csv"), "failed")


def write(out, files, command="check", then=lambda draft: None, **options):
    with ResultFolder(out, command, **options).writing() as draft:
        for name, text in files.items():
            write_text(draft / name, text)
        then(draft)


def contents(out):
    files = {file.relative_to(out).as_posix(): file for file in out.rglob("*") if file.is_file()}
    return {name: file.read_text() for name, file in files.items() if not name.startswith(".rsc-")}


@pytest.fixture
def out(tmp_path):
    write(tmp_path / "out", FIRST)
    return tmp_path / "out"


def test_a_run_takes_the_place_of_all_of_the_earlier_one(out):
    write(out, SECOND)
    assert contents(out) == SECOND
    assert {file.name for file in out.iterdir()} == {*SECOND, ".rsc-files"}


def test_the_users_files_stay_or_are_set_aside(out):
    mine = {"notes.csv": "mine", "checks.csv": "mine too", "moment.png": "marked up"}
    for name, text in mine.items():
        (out / name).write_text(text)
    told = []
    write(out, SECOND, tell=told.append)
    aside = {"earlier-1/checks.csv": "mine too", "earlier-1/moment.png": "marked up"}
    assert contents(out) == {**SECOND, "notes.csv": "mine", **aside}
    assert "checks.csv, moment.png" in told[0]


def test_a_folder_of_the_first_release_is_set_aside_whole(tmp_path):
    old = {"summary.json": '{"format_version": 1}', "report.html": "passed", "hinges.png": "passed"}
    for name, text in {**old, "photo.png": "mine"}.items():
        (tmp_path / name).write_text(text)
    write(tmp_path, SECOND)
    assert contents(tmp_path) == {**SECOND, "photo.png": "mine", **{f"earlier-1/{name}": old[name] for name in old}}


def test_another_commands_run_is_set_aside_but_for_what_a_case_may_name(tmp_path):
    write(tmp_path, {"summary.json": "motion", "motion.csv": "motion"}, "synthesize")
    write(tmp_path, SECOND)
    assert contents(tmp_path) == {**SECOND, "motion.csv": "motion", "earlier-1/summary.json": "motion"}


def test_an_input_is_neither_removed_nor_replaced(out):
    write(out, SECOND, inputs=[out / "moment.png"])
    assert contents(out) == {**SECOND, "moment.png": "passed"}
    with pytest.raises(InputError, match="is an input"):
        write(out, FIRST, inputs=[out / "moment.png"])


def test_a_list_that_points_outside_the_folder_removes_nothing_there(out):
    (out.parent / "other.txt").write_text("passed")
    listing = json.loads((out / ".rsc-files").read_text())
    listing["files"]["../other.txt"] = listing["files"]["report.html"]
    (out / ".rsc-files").write_text(json.dumps(listing))
    write(out, SECOND)
    assert (out.parent / "other.txt").exists()


def test_a_failure_while_writing_leaves_the_earlier_run_and_keeps_the_new_numbers(out, tmp_path, monkeypatch):
    monkeypatch.setattr(result_folder.tempfile, "tempdir", str(tmp_path))
    with pytest.raises(InputError, match=r"out.summary.json.below: cannot be written"):
        write(out, SECOND, then=lambda draft: write_text(draft / "summary.json" / "below", ""))
    assert contents(out) == FIRST
    assert contents(next(tmp_path.glob("rsc-unfinished-*"))) == SECOND


@pytest.mark.parametrize("failing", range(9))
def test_no_instant_and_no_failure_of_the_exchange_shows_two_runs(out, monkeypatch, failing):
    replace, calls = os.replace, []

    def watched(source, target):
        shown = contents(out)
        assert len(set(shown.values())) <= 1
        assert "report.html" not in shown or shown in (FIRST, SECOND)
        calls.append(source)
        if len(calls) == failing + 1:
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    with pytest.raises(InputError, match="Permission denied"):
        write(out, SECOND, then=lambda draft: monkeypatch.setattr(os, "replace", watched))
    assert contents(out) == FIRST


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot lock a folder")
def test_two_runs_at_once_take_turns_and_clear_up_after_a_killed_one(out):
    (out / ".rsc-writing-killed").mkdir()
    other = threading.Thread(target=write, args=(out, SECOND))
    write(out, FIRST, then=lambda draft: (other.start(), other.join(0.2)))
    other.join()
    assert contents(out) == SECOND
    assert not list(out.glob(".rsc-writing-*"))
