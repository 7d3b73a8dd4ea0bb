import re
from dataclasses import replace

from data import demos, published, published_case
from solver.bundle import gather, read_bundle
from tests.support.shared import case_paths


def test_the_figures_are_those_of_the_published_tables(shared):
    table = re.findall(r"^\| \d \| Id.*", (shared / "SPEC.md").read_text("utf-8"), re.MULTILINE)
    for case, line in zip(published(), table, strict=True):
        _, identifier, *methods = line.strip("| ").split(" | ")
        assert case.identifier == identifier
        for result, cell in zip(case.results.values(), methods, strict=True):
            figures = (result.controllers, result.minutes_to_legal, result.score, result.minutes)
            assert [f for f in figures if f] == [float(f) for f in re.findall(r"[\d.]+", cell)]
            assert result.comparable == ("*" not in cell)


def test_a_case_is_matched_by_identifier_hours_and_centre(shared):
    for number in range(1, 6):
        problem = read_bundle(gather(case_paths(f"thesis-{number}"))).problem
        assert published_case(problem).number == number
    assert published_case(replace(problem, centre="Madrid")) is None
    assert published_case(replace(problem, start_minute=0)) is None
    assert published_case(replace(problem, shift="Id9m")) is None


def test_no_demo_passes_for_a_published_case():
    assert not any(published_case(read_bundle(demo.files).problem) for demo in demos())
