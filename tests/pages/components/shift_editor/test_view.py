"""A shift set up and changed on the page, in Spanish and at laptop size."""

import datetime
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import cli
import data
import store
from solver import Settings
from solver.bundle import gather, read_bundle
from solver.export import roster_csv
from tests.support.browser import choose, run_on, settle, upload, visit
from tests.support.demo_runs import demo_bundle
from tests.support.runs import stop_when_legal
from tests.support.shared import case_paths


@pytest.fixture
def page(spanish_page):
    return spanish_page


def cell(page, label):
    return page.get_by_role("textbox", name=label)


def type_in(page, label, text):
    cell(page, label).fill(text)
    page.keyboard.press("Enter")


def add(page, core, what, option):
    box = page.locator(f".st-key-adders-{core}").get_by_role("combobox", name=what)
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    expect(page.locator(".es-opening")).to_contain_text(option)
    settle(page)


def says(page, words):
    expect(page.locator(".st-key-bar")).to_contain_text(words)
    settle(page)


def legal_run(page):
    """Make the roster, and take the first that is legal."""
    button = page.get_by_role("button", name="Hacer el estadillo")
    expect(button).to_be_in_viewport()
    button.click()
    run = stop_when_legal(run_on(page).id)
    expect(page.locator(".st-key-verdict")).to_contain_text("Estadillo legal")
    return run


def test_a_night_with_two_cores_is_typed_from_a_remembered_centre(page):
    night = read_bundle(next(demo for demo in data.demos() if demo.key == "night").files)
    store.remember_centre(night)
    visit(page, "/plan")
    page.get_by_role("button", name="Noche").click()
    says(page, "Indique qué abre cada núcleo")
    add(page, 0, "Sector suelto", "MAR")
    add(page, 0, "Grupo nocturno", "ALTAMAR")
    add(page, 1, "Grupo nocturno", "BAHIA")
    type_in(page, "Hasta, turno", "730")
    expect(cell(page, "Hasta, BAHIA")).to_have_value("07:30")

    page.get_by_role("tab", name="Personal").click()
    page.get_by_role("button", name="Pegar una lista").click()
    names = [f"Ruta {letter}\tCON\tIslas Brumas Ruta" for letter in "ABCDE"]
    names += [f"Núñez, {letter}\tPTD\tIslas Brumas APP" for letter in "ABCDE"]
    cell(page, "Una persona por línea").fill("\n".join(names))
    page.get_by_role("button", name="Añadirlas").click()
    says(page, "no hay estadillo legal posible")
    page.get_by_role("button", name="Añadir un controlador: PTD, Islas Brumas APP").click()
    says(page, "11 en la lista; hacen falta al menos 11")
    page.get_by_role("button", name="Añadir", exact=True).click()
    says(page, "12 en la lista")

    problem = legal_run(page).problem
    assert (problem.night, problem.clock(0), problem.clock(problem.slots)) == (
        True,
        "22:00",
        "07:30",
    )
    assert problem.night_groups == {"1": {"ALTAMAR"}, "2": {"BAHIA"}}
    assert len(store.centre_people(problem.centre)) == len(names)


def test_a_run_is_copied_to_the_next_day_changed_and_passed_by_the_judge(page, shared, tmp_path):
    earlier = store.new_run(demo_bundle(), Settings()).ended(None)
    store.save_runs([earlier])
    visit(page, f"/plan?from={earlier.id}&day=next")
    choose(page, "Configuración, 6A", "5A")
    expect(page.locator(".es-opening")).not_to_contain_text("6A")
    page.get_by_role("tab", name="Personal").click()
    type_in(page, "Nombre, C3", "Ana Muñoz")
    expect(cell(page, "Nombre, Ana Muñoz")).to_be_visible()
    page.get_by_role("tab", name="Restricciones").click()
    choose(page, "Una restricción para", "Ana Muñoz")
    says(page, "1 cosa que corregir")
    cell(page, "Desde, Ana").fill("9")
    for text in ("9.45", "Reunión\n"):  # without waiting for the page
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    says(page, "16 en la lista")
    expect(cell(page, "Nota, Ana")).to_have_value("Reunión")

    run = legal_run(page)
    ana = run.problem.controllers[2]
    assert run.problem.date == earlier.problem.date + datetime.timedelta(days=1)
    assert (ana.name, len(ana.other_duty), ana.limits[0].note) == ("Ana Muñoz", 9, "Reunión")
    assert max(run.problem.demand) == 10
    inputs, roster = tmp_path / "inputs", tmp_path / "roster.csv"
    assert cli.run(["runs", "export", run.id, "--inputs", str(inputs)]) == 0
    roster.write_bytes(roster_csv(run.problem, run.result.roster))
    judged = subprocess.run(
        [sys.executable, shared / "judge.py", roster, inputs], capture_output=True
    )
    assert judged.returncode == 0, judged


def test_an_unknown_configuration_is_mended_by_a_click(page, shared):
    visit(page, "/plan")
    upload(page, gather(case_paths("unknown-configuration")))
    row = page.locator(".st-key-row-opening-1")
    expect(row).to_contain_text('no tiene la configuración "7F"')
    expect(page.get_by_role("button", name="Hacer el estadillo")).to_be_disabled()
    row.get_by_role("button", name="7F1").click()
    says(page, "24 en la lista")
    expect(page.locator(".es-opening")).to_contain_text("7F1")
    expect(page.get_by_role("button", name="Hacer el estadillo")).to_be_enabled()


def test_a_draft_outlives_a_visit_elsewhere_a_restart_and_a_reload(page, server):
    visit(page, "/plan")
    upload(page, demo_bundle().files.values())
    says(page, "16 en la lista")
    page.get_by_role("link", name="Historial").click()
    expect(page.get_by_role("heading", name="Historial")).to_be_visible()
    page.get_by_role("link", name="Planificar", exact=True).click()
    page.get_by_role("tab", name="Personal").click()
    type_in(page, "Nombre, C2", "Ana")
    expect(cell(page, "Nombre, Ana")).to_be_visible()

    server.stop()
    expect(cell(page, "Nombre, C3")).to_be_disabled()
    server.start()
    # The page that stayed open goes on, in a session that the new server never saw.
    expect(page.get_by_role("button", name="Hacer el estadillo")).to_be_enabled()
    expect(page.get_by_role("button", name="Deshacer")).to_be_disabled()
    settle(page)
    type_in(page, "Nombre, C3", "Luis")
    expect(cell(page, "Nombre, Luis")).to_be_visible()

    visit(page, "/plan")
    page.get_by_role("button", name="Valdemora").click()
    says(page, "16 en la lista")
    page.reload()
    page.get_by_role("tab", name="Personal").click()
    for name in ("Ana", "Luis"):
        expect(cell(page, f"Nombre, {name}")).to_have_value(name)
