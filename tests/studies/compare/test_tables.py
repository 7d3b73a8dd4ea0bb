from dataclasses import replace

import store
from data import PUBLISHED_CREDIT, published
from solver import Settings, assess, formats
from solver.result import TracePoint
from solver.settings import VARIANT_A
from studies.compare import (
    Details,
    compare,
    comparison_report,
    comparison_sections,
    published_sections,
)
from studies.compare.details import best_first
from tests.support.markup import Document
from tests.support.runs import broken_roster, bundle, finished_run, legal_result
from tests.support.studies import figures


def tables(*runs, language="en"):
    return [section.table for section in comparison_sections(compare(runs), language)]


def as_first_published_case(run):
    """The demo, under the identifier and hours by which that case is known."""
    case = published()[0]
    start, end = (int(time[:2]) * 60 + int(time[3:]) for time in (case.start, case.end))
    slots = run.problem.open_sectors[:1] * ((end - start) // 5)
    problem = replace(
        run.problem, shift=case.identifier, centre="", start_minute=start, open_sectors=slots
    )
    return replace(run, shift=case.identifier, problem=problem)


def own_plan():
    result = assess(bundle().problem, broken_roster())
    return store.new_run(bundle(), Settings(), origin="own").ended(result)


def test_the_two_tables_give_medians_ranges_and_the_winner():
    runs = [
        figures("template", 18, status="illegal"),
        figures("hybrid", 16, 0.91, seed=1, seconds_to_legal=0.25),
        figures("hybrid", 16, 0.93, seed=2, seconds_to_legal=2.5),
        figures("hybrid", seed=3, status="not_found"),
    ]
    five, six = tables(*runs)
    assert five.texts()[0][1:] == ["18 · Breaks rules", "★ 16 · 1.4 s\n0.25–2.5 s, 2/3 legal"]
    assert six.texts()[0][1:] == [
        "18 · Breaks rules",
        "★ 16 · 0.9200 · 10 s\n0.9100–0.9300, 2/3 seeds",
    ]
    assert five.strong == six.strong == {(0, 2)}
    assert tables(*runs, language="es")[1].texts()[0][2].startswith("★ 16 · 0,9200 · 10 s")


def test_runs_without_a_result_say_how_they_stand():
    nothing = {"controllers": None, "score": None, "status": None, "seconds": None}
    five, _ = tables(
        figures("sa", **nothing, state="queued"),
        figures("vns", **nothing, state="failed"),
        figures("hybrid", state="stopped"),
    )
    assert five.texts()[0][1:] == ["To come…", "Failed", "16 · 0.50 s\nstopped"]


def test_a_matching_case_has_the_published_figures_below_it_and_they_win_nothing():
    runs = [figures("vns", 17, settings={"vns.order": VARIANT_A}), figures("vns", 18)]
    _, six = comparison_sections(compare(map(as_first_published_case, runs)), "en")
    assert [column.title for column in six.table.columns][1:] == [
        "Template",
        "SA",
        "VNS · Variant A",
        "VNS · Variant B",
    ]
    assert six.table.texts()[1] == [
        "↳ Published, case 1",
        "16 · 0.8616",
        "16 · 0.8790 · 68 min ‡",
        "–",
        "16 · 0.8724 · 37.4 min",
    ]
    assert six.table.strong == {(0, 3)}
    assert PUBLISHED_CREDIT in six.notes


def test_published_figures_say_when_the_runs_had_other_rules():
    run = as_first_published_case(figures(settings={"rules.max_sectors": 4}))
    assert "other rules or weights" in tables(run)[0].texts()[1][0]


def test_the_published_tables_stand_on_their_own():
    five, six = published_sections("en")
    assert five.table.texts()[2][1:] == ["16", "16 · 16 min", "15 · 9.3 min"]
    assert six.table.texts()[4][1] == "14 · 0.8571 †"
    assert any(note.en.startswith("† On a simplified") for note in six.notes)


def test_a_curve_is_the_best_so_far_at_the_final_head_count():
    result = legal_result()
    people, total = result.controllers, result.score.total
    steps = [(1, people + 1, 0.99), (2, people, None), (3, people, 0.5), (4, people, 0.4)]
    steps.append((5, people, total + 0.01))  # as in a repair, which gave this roster up
    trace = tuple(TracePoint(at, 0, "score", n, 0, 0, score) for at, n, score in steps)
    searched = finished_run().ended(replace(result, trace=trace, seconds=8.0))
    checked = finished_run().ended(assess(bundle().problem, result.roster))
    curves = Details(
        {"searched": searched, "checked": checked, "broken": own_plan()}, "en"
    ).curves()
    assert curves == {"searched": [(3, 0.5), (8, total)], "checked": [(0, total), (8, total)]}


def test_only_settings_that_differ_are_listed():
    runs = {
        "a": figures("vns", settings={"sa.cooling": 0.5}),
        "b": figures("vns", seed=2, settings={"vns.order": VARIANT_A}),
    }
    assert Details(runs, "en").differing_settings().texts() == [
        ["Seed", "1", "2"],
        ["Neighbourhood order", "Variant B", "Variant A"],
    ]


def test_chosen_runs_that_do_not_compare_say_why():
    def cautions(other):
        return " ".join(text.en for text in Details({"a": figures(), "b": other}, "en").cautions())

    assert cautions(figures("sa")) == ""
    assert "different head counts" in cautions(figures(controllers=15))
    assert "do not compare" in cautions(figures(settings={"score.rests_weight": 1}))


def edited_plan():
    return replace(own_plan(), start_from=legal_result().roster, from_roster=True)


def test_differences_are_marked_only_between_related_rosters():
    details = Details({"plan": edited_plan(), "solved": finished_run()}, "en")
    worked = sum(map(bool, next(iter(legal_result().roster.rows.values()))))
    assert sorted(details.runs.values(), key=best_first)[0] is details.runs["solved"]
    sentence, ((_, first), (heading, _)) = details.two_rosters("solved", "plan")
    assert f"{formats.duration(5 * worked)} for 1 controller," in sentence.en
    assert "Breaks rules" in heading
    assert "Changed" in Document(first).text

    apart = Details({"plan": own_plan(), "solved": finished_run()}, "en")
    sentence, ((_, first), _) = apart.two_rosters("solved", "plan")
    assert "no differences are marked" in sentence.en
    assert "Changed" not in Document(first).text


def test_the_report_is_whole_offline_and_inert():
    hostile = "<script>alert(1)</script>"
    runs = [finished_run(case=hostile, variant=hostile), edited_plan()]
    details = Details(dict(zip((hostile, "plan"), runs, strict=True)), "es")
    sections = comparison_sections(compare(runs), "es")
    page = Document(comparison_report(hostile, [], sections, "es", details, rosters=details))
    tags = {element.tag for element in page.elements}
    assert "svg" in tags
    assert not tags & {"script", "link", "img"}
    for words in (hostile, "★", "La puntuación, por partes", "Ajustes que difieren", "Difieren"):
        assert words in page.text


def test_rosters_on_different_steps_are_compared_cell_by_cell():
    solved = finished_run()
    result = replace(solved.result, roster=solved.result.roster.refined(4))
    fine = replace(solved, problem=solved.problem.refined(1.25), result=result)
    details = Details({"plan": edited_plan(), "solved": solved, "fine": fine}, "en")
    assert details.two_rosters("fine", "plan")[0] == details.two_rosters("solved", "plan")[0]
