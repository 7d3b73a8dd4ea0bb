"""One picture for each view, redrawn only when the history or the time calls for it."""

import datetime
from contextlib import ExitStack

import pytest

import store
from pages.components.screens import feed as feeds
from pages.components.screens.feed import Feed
from pages.components.screens.view import ScreenView
from store.db import read_cache
from tests.support.in_force import put, run_at, version_of

pytestmark = pytest.mark.usefixtures("home")
NINE = datetime.datetime(2030, 3, 4, 9, tzinfo=datetime.UTC)
WALL = ScreenView("Fed")


@pytest.fixture
def plan():
    store.set_centre_zone("Fed", "UTC")
    put(run := run_at("Fed"))
    return run


def test_many_screens_share_one_reading_and_hear_only_of_changes(plan, monkeypatch):
    feed, heard, readings, read = Feed(), [], [], feeds.Room.read
    monkeypatch.setattr(read_cache, "SETTLED_SECONDS", 0)
    monkeypatch.setattr(feeds.Room, "read", lambda *key: readings.append(key) or read(*key))
    with ExitStack() as stack:
        views = [WALL, WALL, *(ScreenView("Fed", name) for name in plan.result.roster.rows)]
        channels = [stack.enter_context(feed.following(v, lambda: heard.append(1))) for v in views]
        for seconds in (0, 1, 80):
            assert feed.refresh(NINE + datetime.timedelta(seconds=seconds))
        assert (len(readings), len(heard)) == (1, len(views))
        assert channels[0] is channels[1]

        put(version_of(plan, {}))
        feed.refresh(NINE)
        assert (len(readings), len(heard)) == (2, 2 * len(views))
        assert all("version 2" in channel.picture.content for channel in channels)
        feed.refresh(NINE + datetime.timedelta(hours=5))
        assert "No roster is in force" in channels[0].picture.content


def test_a_history_that_cannot_be_read_is_said_and_logged_once_and_heals(plan, monkeypatch, caplog):
    feed, file = Feed(), store.home() / "history.duckdb"
    sound = file.read_bytes()
    with feed.following(WALL, lambda: None) as open_before:
        feed.refresh(NINE)
        file.write_bytes(b"damaged" * 1000)
        with feed.following(ScreenView("Fed", "C1"), lambda: None) as opened_now:
            assert not feed.refresh(NINE) and not feed.refresh(NINE)
            assert (open_before.trouble, opened_now.trouble) == (None, feeds.UNREADABLE)
            open_before.confirmed -= feeds.DOUBT_SECONDS
            assert open_before.trouble == feeds.UNREADABLE
            assert "version 1" in open_before.picture.content
            assert caplog.text.count("cannot be used") == 1

            file.write_bytes(sound)
            assert feed.refresh(NINE)
            assert (open_before.trouble, opened_now.trouble) == (None, None)
            assert "version 1" in opened_now.picture.content


@pytest.mark.parametrize(
    ("view", "words"),
    [
        (ScreenView("Fed", at="25:99"), "cannot be read"),
        (ScreenView("Fed", at="09:00", day="9999-12-31"), "cannot be read"),
        (ScreenView("Fed", ""), "incomplete"),
        (ScreenView("Fed", "C1", shift="soon"), "incomplete"),
    ],
)
def test_a_bad_address_is_told_in_words_and_logged(plan, view, words, caplog):
    feed = Feed()
    with feed.following(view, lambda: None) as channel:
        assert feed.refresh(NINE) and feed.refresh(NINE)
    assert words in channel.picture.content
    assert caplog.text.count(words) == 1
