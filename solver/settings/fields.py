"""How a setting is declared, checked, listed, stored and typed in."""

from __future__ import annotations

import dataclasses
import difflib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from solver.errors import InputError, Note
from solver.text import Text

T = TypeVar("T")
G = TypeVar("G", bound="Group")
SettingKind = Literal["int", "float", "choice", "order", "flag"]


@dataclass(frozen=True)
class Setting:
    label: Text
    help: Text
    kind: SettingKind  # an order holds each of the choices once
    default: Any
    low: float = 0
    high: float = 0
    step: int = 1
    choices: tuple[Any, ...] = ()  # beside a number, the words that may stand for it

    def accepts(self, value: object) -> bool:
        if value is None:
            return self.default is None
        if self.kind == "flag":
            return isinstance(value, bool)
        if self.kind == "order":
            return (
                isinstance(value, tuple)
                and all(type(item) is type(self.choices[0]) for item in value)
                and sorted(value) == sorted(self.choices)
            )
        if isinstance(value, str) or self.kind == "choice":
            return value in self.choices
        if isinstance(value, bool) or not isinstance(value, int | float):
            return False
        whole = isinstance(value, int) and value % self.step == 0
        return self.low <= value <= self.high and (whole or self.kind == "float")

    @property
    def expected(self) -> Text:
        words = ", ".join(map(str, self.choices))
        if self.kind == "flag":
            return Text("true or false", "true o false")
        if self.kind == "order":
            return Text(f"each of {words} once", f"cada uno de {words} una vez")
        if self.kind == "choice":
            return Text(f"one of {words}", f"uno de {words}")
        en, es = ("a number", "un número")
        if self.kind == "int":
            en, es = ("a whole number", "un número entero")
        if self.step > 1:
            en, es = (f"a multiple of {self.step}", f"un múltiplo de {self.step}")
        if words:
            en, es = f"{words} or {en}", f"{words} o {es}"
        return Text(f"{en} from {self.low} to {self.high}", f"{es} de {self.low} a {self.high}")

    def read(self, value: object) -> object:
        """Convert typed or stored input. What makes no sense is left for `accepts` to refuse."""
        if self.kind == "order":
            if isinstance(value, str):
                items = value.replace("'", "").replace("-", " ").replace(",", " ").split()
                return tuple(int(item) if item.isdecimal() else item for item in items)
            return tuple(value) if isinstance(value, list) else value
        if self.kind == "flag":
            return {"true": True, "false": False}.get(str(value).lower(), value)
        if self.kind == "choice":  # a choice among numbers is typed as text too
            typed = str(value).replace(",", ".").removesuffix(".0")
            return next((choice for choice in self.choices if str(choice) == typed), value)
        if isinstance(value, str) and value not in self.choices:
            try:
                return int(value) if self.kind == "int" else float(value)
            except ValueError:
                return value
        return value


def setting(
    default: T,
    label: tuple[str, str],
    help: tuple[str, str],
    *,
    kind: SettingKind = "int",
    within: tuple[float, float] = (0, 0),
    step: int = 1,
    choices: tuple[Any, ...] = (),
) -> T:
    """Declare a dataclass field, with its limits and its English and Spanish wording."""
    about = Setting(Text(*label), Text(*help), kind, default, *within, step, choices)
    return dataclasses.field(default=default, metadata={"setting": about})


@dataclass(frozen=True)
class Group:
    """Settings that cannot be built with a wrong or contradictory value."""

    def __post_init__(self) -> None:
        problems = [
            Text(
                f"{about.label.en} ({name}) is {value}, but must be {about.expected.en}.",
                f"{about.label.es} ({name}) es {value}, pero debe ser {about.expected.es}.",
            )
            for name, about, value in describe(self)
            if not about.accepts(value)
        ]
        if problems := problems or list(self.contradictions()):
            raise InputError(*problems)

    def contradictions(self) -> Iterator[Text]:
        return iter(())


def describe(group: Group) -> Iterator[tuple[str, Setting, Any]]:
    """Each setting's dotted name, declaration and value, in declared order."""
    for field in dataclasses.fields(group):
        value = getattr(group, field.name)
        if "setting" in field.metadata:
            yield field.name, field.metadata["setting"], value
        else:
            yield from ((f"{field.name}.{n}", about, v) for n, about, v in describe(value))


def to_dict(group: Group) -> dict[str, Any]:
    """Values by dotted name, ready for JSON."""
    return {name: list(v) if isinstance(v, tuple) else v for name, _, v in describe(group)}


def from_dict(kind: type[G], values: Mapping[str, object]) -> G:
    return with_values(kind(), values)


def with_values(group: G, values: Mapping[str, object]) -> G:
    """A copy with some values changed. They go by dotted name, and may be typed as text."""
    known = {name: about for name, about, _ in describe(group)}
    problems = [_unknown(name, list(known)) for name in values if name not in known]
    if problems:
        raise InputError(*problems)
    changes: dict[str, Any] = {}
    errors: list[Note] = []
    for field in dataclasses.fields(group):
        prefix = f"{field.name}."
        if field.name in values:
            changes[field.name] = known[field.name].read(values[field.name])
        elif inner := {n[len(prefix) :]: v for n, v in values.items() if n.startswith(prefix)}:
            try:
                changes[field.name] = with_values(getattr(group, field.name), inner)
            except InputError as error:
                errors += error.notes
    try:
        group = dataclasses.replace(group, **changes)
    except InputError as error:
        errors += error.notes
    if errors:
        raise InputError(*errors)
    return group


def _unknown(name: str, known: list[str]) -> Text:
    (nearest,) = difflib.get_close_matches(name, known, n=1, cutoff=0)
    return Text(
        f"There is no setting called {name}. The nearest is {nearest}.",
        f"No existe el ajuste {name}. El más parecido es {nearest}.",
    )
