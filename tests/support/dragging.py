"""Handling the editor's timeline with a pointer."""


def block(page, person, start):
    return page.locator(f'.block[data-person="{person}"][data-start="{start}"]')


def point(page, person, slot):
    """Where a moment lies in someone's lane, in the window."""
    track = page.locator(f'.lane[data-person="{person}"] .track')
    track.scroll_into_view_if_needed()
    box = track.bounding_box()
    slots = int(page.locator(".est-timeline").get_attribute("data-slots"))
    return box["x"] + box["width"] * slot / slots, box["y"] + box["height"] / 2


def drag(page, source, target):
    """From one (person, slot) to another. A whole slot at a block's edge is its handover."""
    page.mouse.move(*point(page, *source))
    page.mouse.down()
    page.mouse.move(*point(page, *target), steps=3)
    page.mouse.up()


def swipe(page, source, target):
    """The same with a finger."""
    touch = page.context.new_cdp_session(page)
    (x, y), (to_x, to_y) = point(page, *source), point(page, *target)
    path = [("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)]
    for kind, part in path:
        finger = {"x": x + (to_x - x) * part, "y": y + (to_y - y) * part}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
