"""What could be misread in silence is read rightly, refused, or named in a caution."""

import datetime
import io

import pytest
import xlsxwriter

from solver.bundle import ROLE_PREFIXES, InputFile, read_bundle
from solver.bundle.parsers.roles import date_in
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.tabular.times import read_time
from solver.errors import InputError
from tests.support.bundles import PEOPLE, cells, files
from tests.support.workbooks import FORMATS, Days, Padded, Page

NIGHT = {
    "shift": "NUCLEO;TIPO;INICIO;FIN\nPeña Ruta;N;22:00;07:00\n",
    "opening": "NUCLEO;TIPO;NOMBRE;INICIO;FIN\nPeña Ruta;CONF;1A;22:00;07:00\n",
    "roster": "Momento Actual;22:00\n-;540\nC1;111\n",
}
LIMITS = "CONTROLADOR;TIPO;INICIO;FIN;SECTOR;NOTA\n"
CHANGES = "BAJA|ALTA;CONTROLADOR;MOMENTO\n"


def night(replan=False, **given):
    """A night of 2 March 2031, with these files added or replaced."""
    extra = [
        InputFile(f"{ROLE_PREFIXES[role]}.csv", text.encode() if isinstance(text, str) else text)
        for role, text in given.items()
        if role not in NIGHT and role != "staff"
    ]
    own = {role: text for role, text in given.items() if role in (*NIGHT, "staff")}
    return read_bundle([*files(**NIGHT | own), *extra], replan=replan)


def refusal(**given):
    with pytest.raises(InputError) as raised:
        night(**given)
    return str(raised.value)


def cautions(**given):
    return " ".join(map(str, night(**given).problem.cautions))


def rest_hours(limits):
    problem = night(limits=limits).problem
    (limit,) = problem.controllers[0].limits
    assert not problem.cautions
    return problem.clock(limit.start), problem.clock(limit.end)


def rest_sheet(start, end):
    return Page([*cells(LIMITS), ["C1", "DESCANSO", start, end]])


@pytest.mark.parametrize(
    ("start", "end", "read"),
    [
        ("2330", "5", ("23:30", "00:05")),
        ("30", "130", ("00:30", "01:30")),
        ("2 Mar 2031 23:30", "3 de marzo de 2031, 0:30", ("23:30", "00:30")),
        ("23", "5", ("23:00", "05:00")),
        ("23.30", "5", ("23:30", "05:00")),
        ("02/03/2031 23:30", "03/03/2031 0:30", ("23:30", "00:30")),
    ],
)
def test_a_time_is_read_in_the_style_of_its_file(start, end, read):
    assert rest_hours(f"{LIMITS}C1;DESCANSO;{start};{end}") == read


def test_a_bare_number_with_two_readings_in_the_shift_is_refused():
    assert "could be 05:00, or 00:05" in refusal(limits=f"{LIMITS}C1;DESCANSO;23:30;5")


@pytest.mark.parametrize("save", FORMATS.values())
def test_a_cell_is_read_as_it_is_shown(save):
    assert rest_hours(save(rest_sheet(Padded(5), "1:00"))) == ("00:05", "01:00")
    assert rest_hours(save(rest_sheet("23:30", Days(24.5 / 24)))) == ("23:30", "00:30")


@pytest.mark.parametrize(
    "given",
    [
        {"limits": f"{LIMITS}C1;DESCANSO;2031-03-05 23:00;23:30"},
        {"limits": f"{LIMITS}C1;DESCANSO;2031-03-03 23:00;2031-03-03 23:30"},
        {"staff_changes": f"{CHANGES}BAJA;C1;47915.958333"},
        {"opening": NIGHT["opening"].replace("22:00", "09/03/2031 22:00")},
        {"opening_changes": NIGHT["opening"].replace("22:00", "09/03/2031 22:00")},
        {"roster": NIGHT["roster"].replace("22:00", "2031-03-01 23:00")},
    ],
)
def test_a_time_of_another_day_is_refused_in_each_file(given):
    assert "is of another day than this shift, 02/03/2031" in refusal(replan=True, **given)


def test_a_date_that_does_not_exist_is_refused():
    assert "is not a time" in refusal(limits=f"{LIMITS}C1;DESCANSO;31/02/2031 23:00;23:30")


def test_the_editor_keeps_a_time_of_another_day():
    bundle = night(staff_changes=f"{CHANGES}BAJA;C1;2031-03-05 23:00")
    assert sheet_of(bundle).staff_changes[0].time == "2031-03-05 23:00"


def test_hours_dated_otherwise_than_their_files_are_questioned():
    shift = NIGHT["shift"].replace("22:00", "2031-03-09 22:00")
    assert "not the one in the files' names" in cautions(shift=shift)


@pytest.mark.parametrize(
    "name",
    [
        "26.10.2030",
        "Id1n_26_10_2030",
        "2030.10.26",
        "20301026",
        "26102030",
        "26-10-30",
        "26oct30",
        "26 de octubre de 2030",
        "Oct 26, 2030",
        "10-26-2030",
        "Id3-26-10-2030",
    ],
)
def test_the_usual_spellings_of_a_date(name):
    assert date_in(name) == datetime.date(2030, 10, 26)


@pytest.mark.parametrize("name", ["v1.2.10", "Id21m", "31-02-2030", "Palomar 12 2030", "12345678"])
def test_what_is_no_date(name):
    assert date_in(name) is None


def test_a_date_counts_in_a_name_without_an_underscore():
    given = [InputFile(f.name.replace("_Id1t-", " "), f.content) for f in files()]
    assert read_bundle(given).problem.date == datetime.date(2031, 3, 2)


@pytest.mark.parametrize(
    "text", ["1.30", "1,3", "130", "1h30", "1:30 a. m.", "0.0625", "03/03/2031 1:30"]
)
def test_a_time_on_its_own_takes_every_form_of_a_file(text):
    assert read_time(text, night().problem) == 90


def test_a_time_on_its_own_may_not_be_of_another_day():
    assert read_time("05/03/2031 1:30", night().problem) is None


@pytest.mark.parametrize("heading", ["DURACION", "Minutos", "FIN (duración)"])
def test_a_duration_is_not_taken_for_an_end(heading):
    limits = LIMITS.replace("FIN", heading) + "C1;DESCANSO;00:30;1:00;;"
    assert "is a length of time" in refusal(limits=limits)


def test_an_unknown_heading_fills_a_gap_only_with_a_caution():
    limits = LIMITS.replace("FIN", "VUELTA") + "C1;DESCANSO;00:30;1:00;;"
    assert 'Column "VUELTA" is read as FIN' in cautions(limits=limits)


def test_a_hint_in_wide_brackets_is_no_part_of_a_heading():
    limits = LIMITS.replace("FIN", "FIN \uff08hh:mm\uff09") + "C1;DESCANSO;00:30;1:00;;"
    assert rest_hours(limits) == ("00:30", "01:00")


def test_a_name_outranks_an_id_and_two_names_clash():
    staff = "ID;NOMBRE;ACREDITACION;NUCLEO;TURNO\n1;Ana;CON;Peña Ruta;N\n"
    assert night(staff=staff).problem.controllers[0].name == "Ana"
    assert 'Column "ID" is not used' in cautions(staff=staff)
    assert '"PERSONA", "NOMBRE" mean the same' in refusal(staff=staff.replace("ID;", "PERSONA;"))


def test_a_faulty_row_above_the_header_is_named():
    assert "above the header" in cautions(limits=f"C1;DESCANZO;23:00;23:30\n{LIMITS}")


@pytest.mark.parametrize("suffix", ["fods", "pdf", "numbers"])
def test_a_file_with_a_role_in_an_unread_format_gets_a_caution(suffix):
    given = [*files(), InputFile(f"Restricciones_02-03-2031.{suffix}", b"<x/>")]
    (note,) = read_bundle(given).problem.cautions
    assert f".{suffix} files are not read" in str(note)


@pytest.mark.parametrize("save", FORMATS.values())
@pytest.mark.parametrize("beside", [[], [Page(cells(LIMITS), "Restricciones")]])
def test_a_struck_out_row_is_named(save, beside):
    staff = Page(cells(PEOPLE.replace(";TC", ";N").replace(";TL", ";N")), struck=((2, 0), (2, 1)))
    told = cautions(staff=save(staff, *beside))
    assert 'struck-out text are read like the others: 3 ("C2").' in told


def test_text_struck_out_in_part_and_a_comment_are_named():
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(cells(f"{LIMITS}C1;OTRA;23:00;23:30")):
            sheet.write_row(number, 0, row)
        sheet.write_rich_string("F2", book.add_format({"font_strikeout": True}), "Curso", " no")
        sheet.write_comment("D2", "Quizá hasta la una")
    told = cautions(limits=out.getvalue())
    assert '2 ("Curso no")' in told
    assert 'D2 ("Quizá hasta la una")' in told


@pytest.mark.parametrize("replan", [False, True])
@pytest.mark.parametrize("kind", ["#BAJA", "// BAJA", "(BAJA)", "BAJA?"])
def test_a_row_crossed_out_in_text_is_named(kind, replan):
    told = cautions(replan=replan, staff_changes=f"{CHANGES}{kind};C1;23:00")
    assert f'line 2: "{kind}" looks crossed out' in told


@pytest.mark.parametrize("separator", ";,")
def test_a_note_may_have_lines_and_separators(separator):
    text = f'{LIMITS}C1;OTRA;23:00;23:30;;"Curso; sala 2\nllevar tarjeta; casco; boli"\n'
    (limit,) = night(limits=text.replace(";", separator)).problem.controllers[0].limits
    assert limit.note == "Curso; sala 2 llevar tarjeta; casco; boli".replace(";", separator)


def test_quotes_that_swallow_a_row_are_still_refused():
    assert "is not closed" in refusal(limits=f'{LIMITS}C1;OTRA;23:00;23:30;;"a\nC2;VETO;;;ALTO"\n')
