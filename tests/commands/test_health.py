import asyncio

import store
from commands import health
from store.db.database import locked
from tests.support.demo_runs import saved_run


def test_health_is_good_only_while_the_history_can_be_read(home, monkeypatch, caplog):
    check, file = health.Health(), store.home() / "history.duckdb"

    async def status():
        response = await check.answer(None)
        assert str(store.home()).encode() not in response.body
        return response.status_code

    async def story():
        assert await status() == 200  # a new installation
        saved_run()
        assert await status() == 200
        with locked(), monkeypatch.context() as patch:
            patch.setattr(health, "PATIENCE_SECONDS", 0.1)
            assert await status() == 503
        assert await status() == 200
        file.write_bytes(b"damaged" * 1000)
        assert await status() == 503
        file.unlink()
        assert await status() == 503

    asyncio.run(story())
    assert all(cause in caplog.text for cause in ("not free", "cannot be used", "is gone"))
