from dataclasses import replace

import data
from solver.bundle import read_bundle
from solver.present.palette import sector_colours


def test_a_sector_has_one_colour_in_every_shift_of_its_centre():
    seen = {}
    for demo in data.demos():
        problem = read_bundle(demo.files).problem
        last_only = replace(problem, open_sectors=problem.open_sectors[-1:] * problem.slots)
        for shift in (problem, last_only):
            colours = sector_colours(shift)
            for names in set(shift.open_sectors):
                in_cores = [(c, colours[n]) for n in names for c in shift.sectors[n].cores]
                assert len(set(in_cores)) == len(in_cores)
            for name, colour in colours.items():
                assert seen.setdefault((problem.centre, name), colour) == colour
