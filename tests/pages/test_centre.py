"""A centre with no files, from an empty history to its sheet for the wall."""

import re

from playwright.sync_api import expect

import store
from pages.components.centre_editor.draft import CentreDraft
from pages.components.upload.centre_choice import remembered_files
from solver.bundle.rewrite.airspace import airspace_of
from tests.support.apps import button, opened, shown
from tests.support.browser import choose, download, press, run_on, settle, visit
from tests.support.demo_runs import demo_bundle
from tests.support.markup import Document


def type_in(page, label, text):
    page.get_by_role("textbox", name=label, exact=True).fill(text)
    page.keyboard.press("Tab")
    settle(page)


def test_a_centre_is_built_from_nothing_through_to_its_printed_sheet(spanish_page):
    page = spanish_page
    visit(page, "/")
    press(page, "Planificar un turno")
    page.get_by_role("link", name="Nuevo centro").click()
    type_in(page, "Nombre del centro", "Peña Alta")
    for number, name in enumerate(["norte", "Sur", "Este"], 1):
        type_in(page, f"Sector {number}", name)
    type_in(page, "Configuración 1", "3A")
    type_in(page, "Sectores que abre 1", "norte, sur, esta")
    fault = page.locator('[class*="st-key-row-"]').get_by_role("alert")
    expect(fault).to_have_text('"ESTA" no es un sector. ¿Quería decir ESTE?')
    page.reload()  # nothing is lost
    press(page, "Guardar y planificar")
    expect(page.get_by_text("Corrija lo marcado en rojo")).to_be_visible()
    assert not store.list_centres()
    type_in(page, "Sectores que abre 1", "norte sur este")
    press(page, "Guardar y planificar")

    press(page, "Mañana")
    choose(page, "Configuración", "3A")
    page.get_by_role("tab", name="Personal").click()
    page.get_by_role("spinbutton", name="Cuántas").fill("9")
    press(page, "Añadir")
    expect(page.get_by_role("textbox", name="Nombre, C9")).to_be_visible()
    page.get_by_role("tab", name="Otros en sala").click()
    choose(page, "Otra persona", "Alumno")
    expect(fault).to_contain_text("falta el nombre")
    type_in(page, "Nombre, 1", "Luis")
    expect(page.get_by_text("no tiene instructor").first).to_be_visible()
    choose(page, "Instructor, 1", "C4")
    expect(page.get_by_text("no tiene instructor")).to_have_count(0)
    press(page, "Hacer el estadillo")
    problem = run_on(page).problem
    expect(page.locator(".st-key-so_far")).to_contain_text(re.compile(": legal"))
    press(page, "Usar este estadillo")
    press(page, "Impresos")
    sheet = Document(download(page, re.compile("Estadillo$"))[1].decode())
    assert sheet.with_class("verdict", "good")[0].text == "Estadillo legal con 9 controladores"
    assert all(words in sheet.text for words in ("Peña Alta", "C4 + Luis", "E-NORTE", "P-ESTE"))
    assert (problem.warnings, {a for a, b in problem.affine if a != b}) == ((), set())


def cell(app, label):
    return next(box for box in app.text_input if box.label == label)


def saved_airspace(app, name):
    shown(button(app, "Save and plan").click().run())
    return airspace_of(remembered_files(name))


def test_sectors_and_configurations_are_pasted_from_a_spreadsheet(started):
    app = opened("centre")
    cell(app, "The centre's name").set_value("Sierra")
    pasted = ["Sector\tTipo\tNúcleo\nALTO\tRuta\tNorte\nBAJO\tNorte\nTMA\tAPP\tSur\n"]
    pasted += ["2A;ALTO;BAJO\n1T\tSur\tTMA\n1A;ALTO\n2B;ALTO\n2B;BAJO\n"]
    for place, text in enumerate(pasted):
        app.text_area[place].set_value(text)
        [each for each in app.button if each.label == "Add"][place].click().run()
    airspace = saved_airspace(app, "Sierra")
    assert airspace.configurations == {
        "Norte": {"1A": {"ALTO"}, "2A": {"ALTO", "BAJO"}, "2B": {"ALTO", "BAJO"}},
        "Sur": {"1T": {"TMA"}},
    }
    assert airspace.approach == {"Sur"}


def test_a_new_centre_cannot_overwrite_another_but_that_one_can_be_changed(started):
    bundle = demo_bundle()
    store.remember_centre(bundle)
    name, before = bundle.problem.centre, airspace_of(bundle.files)
    app = opened("centre")
    assert "has that name already" in shown(cell(app, "The centre's name").set_value(name).run())

    app = opened("centre", centre=name)
    old = cell(app, "Sector 1").value
    assert "es-at-row es-bad" not in shown(cell(app, "Sector 1").set_value("Cumbre").run())
    assert saved_airspace(app, name).configurations == {
        core: {key: {"CUMBRE" if s == old else s for s in own} for key, own in listed.items()}
        for core, listed in before.configurations.items()
    }


def test_a_draft_as_it_was_first_stored_still_opens(home):
    content = b"""{"name": "Sierra", "sectors": [["ALTO", "APP", "Norte", "", "V1", "ALTO"]],
        "configurations": [["1A", "ALTO", ""]]}"""
    store.save_draft("", "centre", "new", content)
    sheet = CentreDraft.open("", "").sheet
    assert (sheet.name, sheet.sectors[0].volumes) == ("Sierra", "V1")
    assert airspace_of(sheet.files()).configurations == {"Norte": {"1A": {"ALTO"}}}
