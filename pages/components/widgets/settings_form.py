"""The settings as a form. Labels, help and limits all come from their declarations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import escape_markdown, say, tr
from pages.components.ui.notices import guarded
from pages.components.ui.terms import choice_name
from solver.problem import MAX_CONTROLLERS
from solver.settings import (
    DEFAULT_SECONDS,
    METHODS,
    OBJECTIVES,
    VARIANT_A,
    VARIANT_B,
    Setting,
    Settings,
    describe,
    from_dict,
    with_values,
)
from solver.settings.methods import REGISTRY
from solver.text import Text

GROUPS = {
    "rules": Text("Rules", "Reglas"),
    "score": Text("Score", "Puntuación"),
    "": Text("Search", "Búsqueda"),
    **{name: entry.label for name, entry in REGISTRY.items() if entry.settings},
}
_VARIANTS = {"A": VARIANT_A, "B": VARIANT_B}
# What becomes of the block of work that passes from one row to another.
_NEIGHBOURHOODS: dict[object, Text] = {
    1: Text("1 Fill a rest, joining work", "1 Cubrir un descanso, alargando trabajo"),
    2: Text("2 Swap work, joining work", "2 Cambiar trabajo, alargando trabajo"),
    3: Text("3 Fill a rest, apart", "3 Cubrir un descanso, aparte"),
    4: Text("4 Swap work, apart", "4 Cambiar trabajo, aparte"),
}
_VNS_STOP = ("vns.starts", "vns.laps", "vns.seeds", "vns.walk_percent")
# Shown above "advanced", or set by the page: a goal only makes sense with a roster to start from.
_NOT_ADVANCED = {"method", "staff", "time_limit", "step_minutes", "vns.order", *_VNS_STOP}
_NOT_ADVANCED |= {"goal", "patience"}


def settings_form(
    key: str, start: Settings | None = None, listed: int = 0, centre: str = ""
) -> Settings:
    """Draw the whole form and return its settings. Contradictions raise InputError."""
    form = SettingsForm(key, start)
    method, staffing, limit = st.columns([9, 8, 4])
    with method:
        form.method()
    with staffing:
        form.staffing(listed)
    with limit:
        form.time_limit()
    form.vns()  # whatever the method, since a comparison of all methods uses them too
    form.centre_choices(centre)
    form.advanced()
    return form.settings()


def _name(choice: object) -> str:
    return say(choice_name(choice))


class SettingsForm:
    """Draw the parts that a page needs, then ask for `settings()`. The rest stay as in `start`.

    Widgets persist on their page, so that swapping a file does not quietly reset the rules.
    """

    def __init__(self, key: str, start: Settings | None = None) -> None:
        declared = list(describe(start or Settings()))
        self._key, self._not_advanced = key, set(_NOT_ADVANCED)
        self._about = {name: about for name, about, _ in declared}
        self._values: dict[str, Any] = {name: value for name, _, value in declared}

    def settings(self) -> Settings:
        return from_dict(Settings, self._values)

    def method(self) -> None:
        self._values["method"] = chosen = self._buttons("method", METHODS, self._values["method"])
        st.caption(say(REGISTRY[chosen].help))

    def staffing(self, listed: int = 0) -> None:
        staff = self._values["staff"]
        exact = isinstance(staff, int)
        kind = self._buttons("staff", ("all", "fewest", "number"), "number" if exact else staff)
        self._values["staff"] = kind
        if kind == "number":
            most = listed or MAX_CONTROLLERS
            self._values["staff"] = st.number_input(
                tr("People on the roster", "Personas en el estadillo"),
                1,
                most,
                min(staff, most) if exact else listed or 1,
                key=f"{self._key}.people.{most}",
                width=200,
                persist_state="page",
            )
        elif kind == "all":
            st.caption(tr("Everyone listed gets work.", "Trabajan todos los de la lista."))
        else:
            st.caption(tr("Whoever can be spared is released.", "Se libera a quien no haga falta."))

    def time_limit(self) -> None:
        if self._values["time_limit"] is None and self._values["iterations"] is None:
            self._values["time_limit"] = DEFAULT_SECONDS
        self.field("time_limit", explained=False)

    def vns(self) -> None:
        """Ask for the neighbourhood order and the stop parameters of VNS."""
        with st.container(border=True):
            order, *stops = st.columns([5, 3, 3, 3, 3])
            with order:
                self._vns_order()
            for column, name in zip(stops, _VNS_STOP, strict=True):
                with column:
                    self.field(name)

    def centre_choices(self, centre: str) -> None:
        """Ask for what a centre chooses once, starting from its choices, and offer to keep it."""
        chosen: Mapping[str, object] = {}
        with guarded():
            chosen = store.centre_choices(centre)
        usual = {n: chosen.get(n, self._about[n].default) for n in store.CENTRE_CHOICES}
        self._not_advanced |= set(usual)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for name, value in usual.items():
                about, own = self._about[name], self._values[name]
                first = value if own == about.default else own
                with st.container(width=300):
                    key = f"{self._key}.{name}.{centre}.{value}"
                    self._values[name] = _widget(about, first, key, disabled=False)
            values = {name: self._values[name] for name in usual}
            if values == usual and chosen:
                said = tr(f"As {centre} has chosen.", f"Según ha elegido {centre}.")
                st.caption(escape_markdown(said))
            elif values != usual and centre and may_change():
                label = tr(f"Remember for {centre}", f"Recordar para {centre}")
                if st.button(escape_markdown(label)):
                    store.set_centre_choices(centre, values)
                    st.rerun()
                st.caption(tr("Otherwise it holds only here.", "Si no, vale solo para esta vez."))

    def advanced(self, groups: Iterable[str] = GROUPS) -> None:
        """Draw a closed box with a tab for each of the named `GROUPS`."""
        groups = list(groups)
        with st.expander(tr("Advanced", "Avanzado"), key=f"{self._key}.advanced"):
            tabs = st.tabs([say(GROUPS[group]) for group in groups])
            for tab, group in zip(tabs, groups, strict=True):
                names = [
                    name
                    for name in self._about
                    if name.rpartition(".")[0] == group and name not in self._not_advanced
                ]
                for first in range(0, len(names), 4):
                    for column, name in zip(tab.columns(4), names[first:], strict=False):
                        with column:
                            self.field(name)

    def field(self, name: str, *, explained: bool = True) -> None:
        """Ask for one setting by its dotted name, with its line of help."""
        about = self._about[name]
        # A ranking sets these weights, and giving both is a contradiction.
        ranked = name in {f"score.{objective}_weight" for objective in OBJECTIVES} and bool(
            st.session_state.get(f"{self._key}.score.ranking", self._values["score.ranking"])
        )
        with st.container(gap="xxsmall"):
            value = _widget(about, self._values[name], f"{self._key}.{name}", disabled=ranked)
            if explained:
                st.caption(escape_markdown(about.help))
        self._values[name] = about.default if ranked else value

    def _vns_order(self) -> None:
        current = next((v for v, o in _VARIANTS.items() if o == self._values["vns.order"]), "other")
        variant = self._buttons(
            "vns.order",
            (*_VARIANTS, "other"),
            current,
            lambda v: tr("Other", "Otro") if v == "other" else tr(f"Variant {v}", f"Variante {v}"),
            title=f"VNS · {say(self._about['vns.order'].label)}",
        )
        about = self._about["vns.order"]
        if variant == "other":
            self._values["vns.order"] = _order(
                tr("Pick all four, in order", "Elija los cuatro, en orden"),
                about,
                self._values["vns.order"],
                f"{self._key}.vns.order",
            )
        else:
            self._values["vns.order"] = _VARIANTS[variant]
            st.caption(
                escape_markdown(" → ".join(say(_NEIGHBOURHOODS[n]) for n in _VARIANTS[variant]))
            )

    def _buttons(
        self, name: str, options: Iterable[str], current: str, label: Any = _name, title: str = ""
    ) -> str:
        chosen = st.segmented_control(
            escape_markdown(title or self._about[name].label),
            list(options),
            default=current,
            required=True,
            format_func=label,
            key=f"{self._key}.{name}.buttons",
            persist_state="page",
        )
        return chosen or current


def _widget(about: Setting, value: Any, key: str, *, disabled: bool) -> Any:
    label = escape_markdown(about.label)
    if about.kind == "order":
        return _order(label, about, value, key)
    if about.kind == "flag":
        return st.checkbox(label, value, key, escape_markdown(about.help), persist_state="page")
    if about.kind == "choice":
        first = about.choices.index(value)
        return st.selectbox(label, about.choices, first, _name, key=key, persist_state="page")
    if about.default is None:
        # Streamlit lets a number be cleared only if its widget began empty.
        st.session_state.setdefault(key, value)
        value = None
    kind: Any = int if about.kind == "int" else float
    return st.number_input(
        label,
        kind(about.low),
        kind(about.high),
        None if value is None else kind(value),
        step=kind(about.step if kind is int else 5 if about.high > 100 else 0.01),
        format="%d" if kind is int else "%g",
        placeholder=tr("Not set", "Sin fijar"),
        key=key,
        disabled=disabled,
        persist_state="page",
    )


def _order(label: str, about: Setting, value: Any, key: str) -> tuple[Any, ...] | None:
    picked = st.multiselect(
        label,
        about.choices,
        value,
        lambda choice: say(_NEIGHBOURHOODS.get(choice) or choice_name(choice)),
        key=key,
        placeholder=tr("Pick in order", "Elija en orden"),
        select_all=False,
        wrap=True,
        persist_state="page",
    )
    return None if not picked and about.default is None else tuple(picked)


def ask_search_from_roster(settings: Settings, goal: str, key: str) -> Settings:
    """Ask for a time limit, and return `settings` adapted to a search from a given roster."""
    label = tr("Time limit (s)", "Tiempo máximo (s)")
    seconds = st.number_input(label, 1, 3600, int(DEFAULT_SECONDS), key=f"{key}.seconds")
    method = next(name for name, entry in REGISTRY.items() if entry.repairs)
    # From a given roster, "all" keeps its own people unless they are proven too few.
    wanted = {"method": method, "goal": goal, "staff": "all", "time_limit": seconds}
    settings = with_values(settings, wanted | {"iterations": None, "patience": None})
    return settings.as_quick_repair() if goal == "repair" else settings
