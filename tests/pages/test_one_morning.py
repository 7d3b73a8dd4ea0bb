"""One morning in the room, in a Spanish browser: nothing known or worked is ever forgotten."""

from playwright.sync_api import expect

import store
from tests.support.browser import choose, press, run_on, settle, visit
from tests.support.centre_clock import set_clock
from tests.support.demo_runs import saved_run


def slot(run, time):
    return next(slot for slot in range(run.problem.slots) if run.problem.clock(slot) == time)


def open_form(page, run, time, kind=None):
    set_clock(run.centre, time)
    visit(page, f"/replan?id={run.id}")
    if kind:
        page.get_by_role("radio", name=kind).click()


def tell(page, name, told):
    """Press someone's button, and wait until the form has understood."""
    press(page, name)
    expect(page.locator(".st-key-go")).to_contain_text(told)


def found(page, after):
    """The run that the page goes to, once its search has ended."""
    run = run_on(page, after=after)
    take = page.get_by_role("button", name="Usar este estadillo")
    expect(take.or_(page.locator(".st-key-verdict"))).to_be_visible()
    if take.is_visible():
        store.stop_run(run.id)
    expect(page.locator(".st-key-verdict")).to_be_visible()
    settle(page)
    return store.load_run(run.id)


def search(page, after):
    press(page, "Buscar los cambios")
    return found(page, after)


def put_in_force(page, run, answer="Sí, sustituirlo"):
    """Put the page's run in force."""
    press(page, "Poner en vigor")
    press(page.get_by_role("dialog"), answer)
    expect(page.locator(".st-key-in_force")).to_contain_text("En vigor")
    assert store.in_force_for(run).run.id == run.id
    return run


def test_a_morning_of_news_leaves_the_truth_in_force(new_page, server):
    page, stale = new_page(server, locale="es-ES"), new_page(server, locale="es-ES")
    plan = saved_run()
    store.set_centre_people(plan.centre, [store.Person("Marta", "CON", "Valdemora Norte")])
    store.put_in_force(plan.id, "", replaces=None)

    # An absence, told in a form that is reloaded. The room acts before the last click.
    open_form(page, plan, "06:32")
    tell(page, "C3", "C3 se va a las 06")
    page.reload()
    expect(page.locator(".st-key-go")).to_contain_text("C3 se va a las 06")
    absence = search(page, plan)
    set_clock(plan.centre, "06:39")
    put_in_force(page, absence, "Sí, ya se han hecho")

    # A late report.
    open_form(page, absence, "07:22")
    away = slice(slot(plan, "07:00"), slot(plan, "07:15"))
    held = absence.roster.rows["C9"][slot(plan, "07:00")]
    cover = next(n for n, row in absence.roster.rows.items() if n != "C3" and not any(row[away]))
    tell(page, "C9", "C9 se va")
    choose(page, "Se va a las", "07:00")
    choose(page, "Vuelve a las", "07:15")
    expect(page.locator(".st-key-go")).to_contain_text("C9 vuelve")
    choose(page, "¿Quién cubrió", cover)
    expect(page.locator(".st-key-go")).to_contain_text(f"{cover} llevó")
    late = put_in_force(page, search(page, absence))
    assert held is not None
    assert late.roster.rows[cover][slot(plan, "07:00")] == held

    # A swap. Another tab opens the form just before it, and is then left alone.
    open_form(stale, late, "08:02", "Intercambio")
    open_form(page, late, "08:02", "Intercambio")
    expect(page.get_by_text("Qué dos personas")).to_be_visible()
    press(page, "C1")
    tell(page, "C2", "C1 y C2 se intercambian")
    swap = put_in_force(page, search(page, late))
    before, at = slot(plan, "08:00"), slot(plan, "08:05")
    assert swap.roster.rows["C1"][: before + 1] == late.roster.rows["C1"][: before + 1]
    assert swap.roster.rows["C1"][at] == late.roster.rows["C2"][at]

    # Someone is called in by name.
    open_form(page, swap, "08:12")
    tell(page, "C5", "C5 se va")
    short = search(page, swap)
    call_in = page.locator(".st-key-remedy_call_in")
    choose(page, "¿Quién es EXTRA1", "Marta")
    press(call_in, "Adoptar y poner en vigor")
    named = run_on(page, after=short)
    expect(page.locator(".st-key-in_force")).to_contain_text("En vigor")
    assert any(named.roster.rows["Marta"])
    assert "EXTRA1" not in named.roster.rows

    # She cancels, but C5 can stay after all.
    open_form(page, named, "08:14", "No viene")
    expect(page.get_by_role("combobox", name="Se va a las")).to_have_count(0)
    page.get_by_role("button", name="Marta").click()
    expect(page.locator(".st-key-go")).to_contain_text("Marta no viene")
    press(page, "Ha pasado algo más")
    second = page.locator(".st-key-card_2")
    second.get_by_role("radio", name="Vuelve").click()
    expect(second.get_by_role("combobox", name="Se va a las")).to_have_count(0)
    second.get_by_role("button", name="C5").click()
    expect(page.locator(".st-key-go")).to_contain_text("C5 vuelve a las 08")
    cancelled = put_in_force(page, search(page, named))
    assert not any(cancelled.roster.rows.get("Marta", ()))

    # A tab that has seen none of that tells of another swap.
    press(stale, "C9")
    tell(stale, "C10", "C9 y C10 se intercambian")
    old = search(stale, late)
    expect(stale.locator(".st-key-in_force")).to_contain_text("Desactualizado")
    press(stale, "Poner en vigor")
    dialog = stale.get_by_role("dialog")
    expect(dialog).to_contain_text("C1 y C2 se intercambian")
    expect(dialog.get_by_role("button", name="Sí")).to_have_count(0)
    press(dialog, "Rehacerlo desde la versión en vigor")
    last = put_in_force(stale, found(stale, old))
    rows = last.roster.rows
    assert last.status == "legal"
    assert not any(rows["C3"][slot(plan, "06:35") :])
    assert rows["C1"][at] == swap.roster.rows["C1"][at]
    assert rows[cover][slot(plan, "07:00")] == held

    press(stale, "Registro")
    for words in ("C3 se va a las 06:35", "C9 se va a las 07:00", "Marta no viene", "C9 y C10"):
        expect(dialog).to_contain_text(words)
