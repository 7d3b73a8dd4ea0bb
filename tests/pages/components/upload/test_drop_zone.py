"""What the planning page makes of the files dropped on it, driven without a browser."""

import io
import zipfile
from dataclasses import replace

import pytest

import data
import store
from pages.components.shift_editor.edits import unchanged
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, InputFile, read_bundle
from solver.settings import METHODS
from tests.support import bundles
from tests.support.apps import button, shown, with_files
from tests.support.demo_runs import demo_bundle

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]


def test_two_files_for_one_role_are_asked_about(started):
    bundle = demo_bundle()
    staff = bundle.files["staff"]
    other = InputFile("RecursosDisponibles (1).csv", staff.content + b"\n")
    app = with_files([*bundle.files.values(), other])
    assert button(app, "Make the roster") is None
    app.selectbox(key="plan.staff").select_index(1).run()
    button(app, "Make the roster").click().run()
    assert started[0].files["staff"] == other


def test_a_zip_will_do_and_one_button_runs_all_methods(started):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file in demo_bundle().files.values():
            archive.writestr(f"monday/{file.path.name}", file.content)
    app = with_files([InputFile("monday.zip", packed.getvalue())])
    app.number_input(key="plan.new.seed").set_value(7)
    next(box for box in app.checkbox if box.label == "Keep a reserve on call").check()
    button(app, "Compare all methods").click().run()
    assert [(run.method, run.settings.seed) for run in started] == [(m, 7) for m in METHODS]
    assert not any(run.settings.reserve for run in started)


def test_a_faulty_file_is_named_and_its_centre_not_remembered():
    files = demo_bundle().files
    opening = files["opening"]
    files["opening"] = replace(opening, content=opening.content.replace(b":00", b":01", 1))
    app = with_files(files.values())
    assert f"{opening.path.name}, line " in shown(app)
    assert shown(app).count('class="es-faulty"') == 1
    assert button(app, "Make the roster").disabled
    assert store.list_centres() == []


def test_a_shift_finds_its_own_among_the_remembered_centres(started):
    bundles = {b.problem.centre: b for b in (read_bundle(demo.files) for demo in data.demos())}
    earlier, later, *_ = bundles.values()
    store.remember_centre(earlier)
    store.remember_centre(later)
    app = with_files(earlier.files[role] for role in SHIFT_ROLES)
    button(app, "Make the roster").click().run()
    for role in CENTRE_ROLES:
        assert started[0].files[role].content == earlier.files[role].content


def test_replacing_a_centre_says_which_configurations_changed():
    store.remember_centre(read_bundle(bundles.files()))
    app = with_files(bundles.files(configurations=("2A;BAJO;B;Peña Ruta\n", "")))
    for page in (shown(app), shown(app.run())):
        assert "2A (Peña Ruta) opens ALTO. Before, it opened ALTO, BAJO." in page
    folded = (html.proto.body for box in app.expander for html in box.get("html"))
    assert not any("Before, it opened" in body for body in folded)


def test_an_edit_repeats_the_cautions_of_the_files_that_it_replaces():
    staff = bundles.PEOPLE.replace("C2;CON;Peña Ruta;TC", "C2;CON;Peña Ruta;TC;de baja")
    app = with_files(bundles.files(staff=staff))
    app.session_state["editor_state"].edit(unchanged)
    page = shown(app.run())
    assert "Editing has replaced your files" in page
    assert "de baja" in page
