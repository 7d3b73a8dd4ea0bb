"""The tables, and the steps that bring an older database up to date.

Never change a released step: add one. A database's version is the number of steps it has taken.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from typing import Any

from store.db.connection import Connection
from store.db.earlier_proofs import lower_minimums

MIGRATIONS = [
    """
    CREATE TABLE schema_version (version INTEGER NOT NULL);
    INSERT INTO schema_version VALUES (0);

    CREATE TABLE runs (
        id VARCHAR PRIMARY KEY,
        created TIMESTAMP NOT NULL,  -- every time is UTC
        state VARCHAR NOT NULL,
        origin VARCHAR NOT NULL,
        method VARCHAR NOT NULL,
        name VARCHAR NOT NULL,
        notes VARCHAR NOT NULL,
        author VARCHAR NOT NULL,
        archived BOOLEAN NOT NULL,
        parent VARCHAR,
        study VARCHAR,
        "case" VARCHAR NOT NULL,
        variant VARCHAR NOT NULL,
        version VARCHAR NOT NULL,
        settings_json VARCHAR NOT NULL,
        centre VARCHAR NOT NULL,
        shift VARCHAR NOT NULL,
        shift_date DATE,
        listed INTEGER NOT NULL,
        problem_key VARCHAR NOT NULL,
        from_roster BOOLEAN NOT NULL,
        cores INTEGER,
        status VARCHAR,
        controllers INTEGER,
        lower_bound INTEGER,
        score DOUBLE,
        seconds DOUBLE,
        seconds_to_legal DOUBLE,
        failure VARCHAR
    );

    CREATE TABLE studies (
        id VARCHAR PRIMARY KEY,
        name VARCHAR NOT NULL,
        manifest VARCHAR NOT NULL,
        failures VARCHAR NOT NULL,
        author VARCHAR NOT NULL,
        created TIMESTAMP NOT NULL
    );

    CREATE TABLE centres (name VARCHAR PRIMARY KEY, saved TIMESTAMP NOT NULL);

    -- Whatever is bulky belongs to a run, study or centre as an attachment, and is stored once.
    CREATE TABLE attachments (
        kind VARCHAR NOT NULL,
        owner VARCHAR NOT NULL,
        role VARCHAR NOT NULL,
        name VARCHAR NOT NULL,
        digest VARCHAR NOT NULL
    );
    CREATE TABLE contents (digest VARCHAR PRIMARY KEY, compressed BLOB NOT NULL);
    """,
    """
    ALTER TABLE runs ADD COLUMN start_minute INTEGER;
    ALTER TABLE runs ADD COLUMN minutes INTEGER;
    ALTER TABLE runs ADD COLUMN "now" VARCHAR;
    ALTER TABLE runs ADD COLUMN wants_remedies BOOLEAN DEFAULT false;
    ALTER TABLE runs ADD COLUMN remedy VARCHAR;
    ALTER TABLE runs ADD COLUMN remedy_message VARCHAR;

    -- The runs whose search for remedies came to its end, or to a fault.
    CREATE TABLE remedy_searches (run VARCHAR PRIMARY KEY, failure VARCHAR);

    CREATE TABLE in_force (
        number INTEGER PRIMARY KEY,
        centre VARCHAR NOT NULL,
        run VARCHAR NOT NULL,
        day DATE NOT NULL,
        version INTEGER NOT NULL,
        author VARCHAR NOT NULL,
        since TIMESTAMP NOT NULL,
        reason VARCHAR NOT NULL,
        replaces VARCHAR,
        people VARCHAR NOT NULL,
        changes VARCHAR NOT NULL,
        ended TIMESTAMP,
        withdrawn_by VARCHAR
    );

    CREATE TABLE drafts (
        author VARCHAR,
        kind VARCHAR,
        key VARCHAR,
        title VARCHAR NOT NULL,
        saved TIMESTAMP NOT NULL,
        compressed BLOB NOT NULL,
        PRIMARY KEY (author, kind, key)
    );

    CREATE TABLE centre_zones (centre VARCHAR PRIMARY KEY, zone VARCHAR NOT NULL);
    CREATE TABLE centre_people (
        centre VARCHAR NOT NULL,
        place INTEGER NOT NULL,
        name VARCHAR NOT NULL,
        rating VARCHAR NOT NULL,
        core VARCHAR NOT NULL,
        barred VARCHAR[] NOT NULL
    );
    """,
    """
    -- A replan's events are an attachment of its run, with the role 'story'.
    ALTER TABLE in_force ADD COLUMN happened VARCHAR DEFAULT '[]';
    ALTER TABLE in_force ADD COLUMN cautions VARCHAR DEFAULT '[]';
    ALTER TABLE runs ADD COLUMN people VARCHAR;  -- their names, one to a line, for searching

    -- What restoring a backup did to a shift, and the highest numbers that it had used by then.
    CREATE TABLE restorations (
        centre VARCHAR NOT NULL,
        day DATE NOT NULL,
        start_minute INTEGER NOT NULL,
        minutes INTEGER NOT NULL,
        restored TIMESTAMP NOT NULL,
        known BOOLEAN NOT NULL,
        last_number INTEGER NOT NULL,
        last_version INTEGER NOT NULL,
        left_run VARCHAR,
        left_version INTEGER,
        run VARCHAR,
        version INTEGER
    );

    -- A change of the clocks during a run's shift, if its slots follow one.
    ALTER TABLE runs ADD COLUMN change_minute INTEGER DEFAULT 0;
    ALTER TABLE runs ADD COLUMN gained_minutes INTEGER DEFAULT 0;

    -- The settings that a centre has chosen in place of the defaults. Each value is JSON.
    CREATE TABLE centre_choices (
        centre VARCHAR NOT NULL,
        setting VARCHAR NOT NULL,
        value VARCHAR NOT NULL
    );
    """,
]


_PROBLEMS = "SELECT owner, digest FROM attachments WHERE kind = 'run' AND role = 'problem'"


def _stored_problems(db: Connection) -> Iterator[tuple[str, Any]]:
    """Each run's problem as its digest and its JSON. Equal ones come once."""
    query = f"SELECT * FROM contents WHERE digest IN (SELECT digest FROM ({_PROBLEMS}))"
    for digest, compressed in db.run(query):
        yield digest, json.loads(zlib.decompress(compressed))


def _fill_in_hours(db: Connection) -> None:
    hours = [  # every slot in schema 1 lasts 5 minutes
        (digest, problem["start_minute"], 5 * len(problem["open_sectors"]))
        for digest, problem in _stored_problems(db)
    ]
    db.run("CREATE TEMP TABLE hours (digest VARCHAR, start_minute INTEGER, minutes INTEGER)")
    db.insert("hours", hours)
    db.run(
        f"""UPDATE runs SET start_minute = hours.start_minute, minutes = hours.minutes
        FROM ({_PROBLEMS}) AS problems JOIN hours USING (digest) WHERE problems.owner = runs.id"""
    )


def _fill_in_people(db: Connection) -> None:
    crews = [
        (digest, "\n".join(person["name"] for person in problem["controllers"]))
        for digest, problem in _stored_problems(db)
    ]
    db.run("CREATE TEMP TABLE crews (digest VARCHAR, people VARCHAR)")
    db.insert("crews", crews)
    db.run(
        f"""UPDATE runs SET people = crews.people
        FROM ({_PROBLEMS}) AS problems JOIN crews USING (digest) WHERE problems.owner = runs.id"""
    )


# What SQL alone cannot do, after the step of that number.
FOLLOW_UPS = {2: [_fill_in_hours], 3: [_fill_in_people, lower_minimums]}


def migrate(db: Connection, version: int, until: int | None = None) -> None:
    for number, step in enumerate(MIGRATIONS[version:until], version + 1):
        db.run(step)
        for follow_up in FOLLOW_UPS.get(number, ()):
            follow_up(db)
        db.run("UPDATE schema_version SET version = ?", number)
