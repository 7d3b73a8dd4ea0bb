"""Invented shifts to try the product on, and the least files that make a bundle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from solver.bundle import InputFile
from solver.text import Text

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Demo:
    key: str
    title: Text
    description: Text
    files: list[InputFile]
    replan: bool = False  # its files tell of an incident in another demo's shift


def demos() -> list[Demo]:
    """List the demo shifts, the easiest first."""
    return [
        _demo(
            "morning",
            "valdemora",
            Text("Morning", "Mañana"),
            Text(
                "16 controllers; traffic builds from three sectors to six.",
                "16 controladores; el tráfico crece de tres sectores a seis.",
            ),
        ),
        _demo(
            "two-cores",
            "islas-brumas",
            Text("En-route and approach", "Ruta y aproximación"),
            Text(
                "15 controllers in two cores, with a template roster to check and improve.",
                "15 controladores en dos núcleos, con un estadillo de rotación fija para comprobar "
                "y mejorar.",
            ),
        ),
        _demo(
            "night",
            "islas-brumas",
            Text("Night", "Noche"),
            Text(
                "13 controllers in two cores, with two night groups, across midnight.",
                "13 controladores en dos núcleos, con dos grupos nocturnos, pasada la medianoche.",
            ),
        ),
        _demo(
            "busy-morning",
            "valdemora",
            Text("Busy morning", "Mañana con muchos cambios"),
            Text(
                "16 controllers; the configuration changes seven times.",
                "16 controladores; la configuración cambia siete veces.",
            ),
        ),
        _demo(
            "evening",
            "valdemora",
            Text("Evening, short and long shifts", "Tarde, turnos corto y largo"),
            Text(
                "15 controllers, four of whom stay on to close the last sector.",
                "15 controladores, de los que cuatro se quedan a cerrar el último sector.",
            ),
        ),
        _demo(
            "team-of-eight",
            "valdemora",
            Text("Eight people on three sectors", "Ocho personas en tres sectores"),
            Text(
                "8 controllers for 7 h 30 min; each rests exactly a quarter of the time, so "
                "reliefs fall between the 5-minute marks.",
                "8 controladores durante 7 h 30 min; cada uno descansa justo la cuarta parte, así "
                "que los relevos no caen en múltiplos de 5 minutos.",
            ),
        ),
        _incident(),
    ]


def blank_files() -> list[InputFile]:
    """The seven files and a roster, each with its header and the fewest rows that show its use."""
    return _files(FOLDER / "blank")


def _demo(key: str, centre: str, title: Text, about: Text) -> Demo:
    description = Text(f"An invented centre. {about.en}", f"Un centro inventado. {about.es}")
    files = _files(FOLDER / "centres" / centre) + _files(FOLDER / "shifts" / key)
    return Demo(key, title, description, files)


def _incident() -> Demo:
    title = Text("Someone falls ill", "Alguien se pone enfermo")
    about = Text(
        "The morning's 16 controllers and their roster; one leaves, and a relief arrives later.",
        "Los 16 controladores de la mañana y su estadillo; uno se va, y luego llega un relevo.",
    )
    shift = _demo("morning", "valdemora", title, about)
    files = shift.files + _files(FOLDER / "incidents" / "sick-morning")
    return replace(shift, key="incident", files=files, replan=True)


def _files(folder: Path) -> list[InputFile]:
    return [InputFile(path.name, path.read_bytes()) for path in sorted(folder.glob("*.csv"))]
