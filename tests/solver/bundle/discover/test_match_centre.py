"""A shift is never rostered on another centre's airspace."""

import pytest

from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, InputFile, gather, read_bundle, split_shifts
from solver.bundle.discover.match_centre import fitting_centres
from solver.bundle.resolve.core_names import is_akin
from solver.errors import InputError
from tests.support.bundles import CLEAN, errors, files, problem, understood
from tests.support.shared import case_paths, reference

ONLY_CONFIGURATIONS = "NUCLEO;TIPO;NOMBRE;INICIO;FIN\nPeña Ruta;CONF;2A;15:40;24:00\n"
SHIFT = {
    "shift": CLEAN["shift"],
    "opening": ONLY_CONFIGURATIONS,
    "staff": "NUCLEO;CON;PTD\nPeña Ruta;6;0\n",
}


def shift_of(core):
    return {role: text.replace("Peña Ruta", core) for role, text in SHIFT.items()}


@pytest.mark.parametrize("core", ["Vega Ruta", "Pedraza Ruta", "Ruta Vega", "Peña Ruta 2", "VEG"])
def test_a_configuration_name_is_no_evidence(core):
    note = errors(**shift_of(core))[0]
    assert f'"{core}" is not a core of this centre (Peña). If this file is another' in str(note)


def test_the_staff_of_another_centre_are_refused():
    (note,) = errors(**SHIFT | {"staff": shift_of("Vega Ruta")["staff"]})
    assert note.file.startswith("RecursosDisponibles")


@pytest.mark.parametrize(
    ("spelling", "core", "akin"),
    [
        ("Sierra App", "Sierra Aproximación", True),
        ("SRA Ruta", "Sierra Ruta", True),
        ("Siera Ruta", "Sierra Ruta", True),
        ("Sierra Ruta Este", "Sierra RutaE", True),
        ("Sierra RutaE", "Sierra Ruta Este", True),
        ("Sevilla Ruta", "Sierra Ruta", False),
        ("LEXA Ruta", "LEXB Ruta", False),
        ("Ruta Extremo", "Sierra RutaE", False),
        ("Sierra Ruta Oeste", "Sierra Ruta Este", False),
        ("Sierra Ruta 1", "Sierra Ruta 2", False),
        ("Sierra RutaO", "Sierra RutaW", False),
    ],
)
def test_every_word_must_be_accounted_for(spelling, core, akin):
    assert is_akin(spelling, core) == akin


@pytest.mark.parametrize("role", ["configurations", "shift", "opening", "staff"])
def test_a_core_may_lack_the_centres_name(role):
    change = {role: ("Peña Ruta", "Ruta")}
    assert understood(files(**change)) == understood(files())
    (note,) = problem(**change).cautions
    assert '"Ruta" is read as "Peña Ruta"' in str(note)


def only(roles, **changes):
    return files(
        **{role: changes.get(role, CLEAN[role]) if role in roles else None for role in CLEAN}
    )


def centre(name):
    return only(CENTRE_ROLES, **{role: CLEAN[role].replace("Peña", name) for role in CENTRE_ROLES})


@pytest.mark.parametrize(
    ("core", "fitting"),
    [
        ("Vega Ruta", ["vega"]),
        ("Vega Rta", ["vega", "vegas"]),
        ("Peña Ruta", ["old", "new"]),
        ("Loma Ruta", []),
    ],
)
def test_the_shifts_cores_point_to_its_centre(core, fitting):
    names = {"old": "Peña", "vega": "Vega", "vegas": "Vegas", "new": "Peña"}
    centres = {key: centre(name) for key, name in names.items()} | {"empty": []}
    assert fitting_centres(only(SHIFT_ROLES, **shift_of(core)), centres) == fitting


@pytest.mark.parametrize("case", reference())
def test_no_real_shift_loads_with_another_centre(shared, case):
    folder, own = case_paths(case)
    shift = gather([folder])
    units = {unit.name: gather([unit]) for unit in own.parent.iterdir()}
    others = [name for name in units if name.split("-")[0] != own.name.split("-")[0]]
    assert others
    for name in others:
        with pytest.raises(InputError, match="If this file is another centre's"):
            read_bundle([*shift, *units[name]])
    fitting = fitting_centres(shift, units)
    assert own.name in fitting
    assert not set(fitting) & set(others)


def test_a_season_keeps_each_shift_with_its_centre_and_its_limits():
    limits = InputFile("Restricciones.csv", b"CONTROLADOR;TIPO;INICIO;FIN;SECTOR\nC1;VETO;;;BAJO")
    folders = {
        "vega": centre("Vega"),
        "pena": centre("Peña"),
        "lunes": [*only(SHIFT_ROLES, **shift_of("Vega Rta")), limits],
    }
    season = [InputFile(f"{at}/{f.name}", f.content) for at in folders for f in folders[at]]
    first = read_bundle(split_shifts(season)["lunes"]).problem.controllers[0]
    assert (first.core, first.barred) == ("Vega Ruta", {"BAJO"})
