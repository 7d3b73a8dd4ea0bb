"""Seasons of demo shifts, and runs with made-up figures, for tests of studies and comparisons."""

import io
import zipfile
from dataclasses import replace

import store
from data import demos
from solver import Settings
from solver.bundle import InputFile
from solver.settings import from_dict
from tests.support.runs import bundle, write_bundle


def demo_files(key):
    return next(demo.files for demo in demos() if demo.key == key)


def spoiled(files):
    """The files with a sector opening that cannot be read."""
    return [
        InputFile(file.name, file.content + b"Ruta;CONFUSO;;1A;08:00;09:00\r\n")
        if file.name.startswith("Apertura")
        else file
        for file in files
    ]


def write_season(folder, *keys):
    for key in keys:
        write_bundle(folder / key, demo_files(key))
    return folder


def zipped(name, shifts):
    """A zip with a folder for each shift's files."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for shift, files in shifts.items():
            for file in files:
                archive.writestr(f"{shift}/{file.name}", file.content)
    return InputFile(name, content.getvalue())


def rosters_of(study):
    """By shift, column and seed. It fails on a run that is stored twice."""
    runs = [store.load_run(run.id) for run in store.list_runs(study=study)]
    rosters = {(run.case, run.variant, run.settings.seed): run.result.roster for run in runs}
    assert len(rosters) == len(runs)
    return rosters


def figures(method="hybrid", controllers=16, score=0.9, *, settings=None, seed=1, **fields):
    """A finished run of the first demo that has these figures, and no roster."""
    values = {"method": "hybrid" if method == "own" else method, "seed": seed, **(settings or {})}
    origin = "own" if method == "own" else "solved"
    run = store.new_run(bundle(), from_dict(Settings, values), origin=origin)
    ended = {"state": "finished", "status": "legal", "lower_bound": 15}
    ended |= {"seconds": 10.0, "seconds_to_legal": 0.5}
    return replace(run, controllers=controllers, score=score, **(ended | fields))
