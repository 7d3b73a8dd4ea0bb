import pytest

import store
from solver.bundle import gather
from tests.support import bundles
from tests.support.apps import button, opened, shown

pytestmark = pytest.mark.usefixtures("started")


def checking(files):
    app = opened("check")
    app.file_uploader[0].set_value([(f.path.name, f.content, "text/csv") for f in files])
    return app.run()


def test_a_rating_is_answered_with_one_click_and_a_sheet_is_pasted():
    app = checking(bundles.files(staff=bundles.PEOPLE.replace(";PTD;", ";TS;"), roster=None))
    assert shown(app).count("Does the rating TS work approach sectors?") == 1
    button(app, "No, like CON").click().run()
    app.text_area[0].set_value("\t16:30\t17:45\nC4\tE-CAÑADA\t\nC5\t\tP: ADA")
    button(app, "Check what is pasted").click().run()
    assert "LC2" in shown(app)


def test_a_seat_order_is_remembered_and_then_applied_unasked():
    app = checking(bundles.files())
    next(box for box in app.selectbox if box.label == "Seat order").select("planner_first").run()
    assert store.centre_choices("Peña") == {}
    button(app, "Remember for Peña").click().run()
    again = checking(bundles.files())
    assert "Seat order: planner first" in shown(again)
    assert "As Peña has chosen" in " ".join(c.value for c in again.caption).replace("\\", "")


def test_a_roster_of_another_day_is_a_caution(shared):
    folder = shared / "misreads" / "other-days-plan-with-at"
    assert "of another day than the shift" in shown(checking(gather([folder])))
