import datetime

import pytest

from tests.support.bundles import as_workbook, errors, problem, warnings


def shift(start, end, kind="MC"):
    return {
        "shift": f"NUCLEO;TIPO;INICIO;FIN\nPeña Ruta;{kind};{start};{end}\n",
        "opening": f"NUCLEO;TIPO;NOMBRE;INICIO;FIN\nPeña Ruta;CONF;1A;{start};{end}\n",
    }


@pytest.mark.parametrize(
    ("start", "end", "clock", "minutes"),
    [
        ("7:30", "15:00", "07:30", 450),
        ("07:30:00", "15:00:00.000", "07:30", 450),
        ("7.30", "15.00", "07:30", 450),
        ("7.30.00", "15,00", "07:30", 450),
        ("7,3", "15", "07:30", 450),
        ("7h30", "15:00 h", "07:30", 450),
        ("0730", "1500", "07:30", 450),
        ("7:30 AM", "3 pm", "07:30", 450),
        ("7:30:00\u202fp. m.", "12:00:00 a. m.", "19:30", 270),
        ("12:05 AM", "12:05 PM", "00:05", 720),
        ("16:00", "24:00", "16:00", 480),
        ("24:00:00", "6:00", "00:00", 360),
        ("22:00", "7:30", "22:00", 570),
        ("7:00", "7:00", "07:00", 1440),
        ("0:00", "24:00", "00:00", 1440),
        ("0.3125", "0,625", "07:30", 450),
        ("0.2222", "0.541666666666667", "05:20", 460),
        ("0.25", "0.625", "06:00", 540),
        ("0.25", "6.30", "00:25", 365),
        ("0.75", "1", "18:00", 360),
        ("0.5", "0.8125", "12:00", 450),
        ("47909.3125", "47909.625", "07:30", 450),
        ("30/12/1899 7:30:00", "30/12/1899 15:00", "07:30", 450),
        ("1899-12-31 16:00:00", "1900-01-01 00:00:00", "16:00", 480),
        ("02/03/2031 22:00", "03/03/2031 7:30", "22:00", 570),
        ("2031-03-02T07:30:00", "2031-03-02T15:00:00", "07:30", 450),
    ],
)
def test_times_as_people_and_excel_write_them(start, end, clock, minutes):
    read = problem(**shift(start, end))
    assert (read.clock(0), read.slots * 5) == (clock, minutes)
    assert set(read.open_sectors) == {frozenset(["TODO"])}


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [
        ("7:32", "15:00", '"7:32" is off the 5-minute grid. Write 07:30 or 07:35.'),
        ("7:30:20", "15:00", "off the 5-minute grid"),
        ("0.3139", "0.625", "Write 07:30 or 07:35."),
        ("7.5", "15.00", '"7.5" is not a time'),  # 7:30 or 7:50
        ("0.25", "15:00", "could be 00:25 or Excel's way of saving 06:00"),
        ("16:00", "0.5", "could be 00:50 or Excel's way of saving 12:00"),
        ("7:75", "15:00", "not a time"),
        ("15:00 AM", "16:00", "not a time"),
        ("", "15:00", "not a time"),
        ("02/03/2031", "15:00", "not a time"),
        ("53000", "15:00", "not a time"),
        ("7:00", "32:00", "24 hours at most. Did you mean 08:00?"),
        ("02/03/2031 7:00", "03/03/2031 15:00", "over the limit of 24 hours"),
        ("2031-03-02 22:00", "2031-03-04 7:00", "over the limit of 24 hours"),
    ],
)
def test_a_doubtful_time_is_refused_in_each_file(start, end, words):
    notes = errors(**shift(start, end))
    assert [note.line for note in notes] == [2, 2]
    assert all(words in str(note) for note in notes)


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (datetime.time(15, 40), datetime.time(0, 0)),
        (datetime.datetime(2031, 3, 2, 15, 40), datetime.datetime(2031, 3, 3)),
        (940 / 1440, 1),
        (15.40, 24.00),
    ],
)
def test_times_in_a_workbook(start, end):
    sheet = [["NUCLEO", "TIPO", "INICIO", "FIN"], ["Peña Ruta", "TL", start, end]]
    read = problem(shift=as_workbook(sheet))
    assert (read.clock(0), read.slots) == ("15:40", 100)


def test_a_day_type_through_the_night_is_questioned():
    (warning,) = warnings(**shift("22:00", "7:00", "TC"))
    assert "Write N" in warning
    assert warnings(**shift("22:00", "7:00", "N")) == []
