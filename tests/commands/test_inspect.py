from tests.support.bundles import files

LIMITS = """\
CONTROLADOR;TIPO;INICIO;FIN;SECTOR;NOTA
C1;OTRA;19:00;19:45;;Curso
C2;VETO;;;BAJO;
"""


def test_personal_limits_are_shown(estadillo, tmp_path):
    (folder := tmp_path / "tarde").mkdir()
    for file in files():
        (folder / file.name).write_bytes(file.content)
    (folder / "Restricciones.csv").write_text(LIMITS)

    first, second, *_ = estadillo("inspect", folder, "--json").json["staff"]
    meeting = {"kind": "other_duty", "start": "19:00", "end": "19:45", "sector": None}
    assert (first["limits"], second["barred"]) == ([meeting | {"note": "Curso"}], ["BAJO"])
    spoken = " ".join(estadillo("inspect", folder, "--language", "es").out.split())
    assert "C1 Otra tarea 19:00–19:45 Curso" in spoken
    assert "C2 No puede llevar BAJO" in spoken
    assert estadillo("inspect", folder, "--zone", "Marte").code == 2
