"""Ways to drive a page in this process, without a browser. Use them with the `started` fixture."""

from streamlit.testing.v1 import AppTest

import store
from tests.support.browser import ROOT


def opened(name, **query):
    """Open the page `pages/<name>.py` with these parameters in its address."""
    app = AppTest.from_file(ROOT / "app.py", default_timeout=90).switch_page(f"pages/{name}.py")
    app.query_params.update(query)
    return app.run()


def with_files(files):
    """Open the planning page, and drop these `InputFile`s on it."""
    app = opened("plan")
    app.file_uploader[0].set_value([(f.path.name, f.content, "text/csv") for f in files])
    return app.run()


def shown(app):
    """Return all the HTML on the page. The test fails if the page crashed."""
    text = " ".join(element.proto.body for element in app.get("html"))
    assert "Something went wrong" not in text
    return text


def button(app, label):
    """Return the button with this label, or None if the page has none."""
    return next((button for button in app.button if button.label == label), None)


def box(app, label):
    """Return the select box with this label."""
    return next(box for box in app.selectbox if box.label == label)


def choices(app, label):
    """Return the pills or the segmented control with this label."""
    return next(group for group in app.button_group if group.label == label)


def sent(app, label="Find the changes"):
    """Press a button, and return the run that it makes, if any."""
    before = {run.id for run in store.list_runs()}
    shown(button(app, label).click().run())
    new = [run.id for run in store.list_runs() if run.id not in before]
    return store.load_run(new[0]) if new else None
